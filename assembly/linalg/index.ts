export { addProduct, addProductStrip } from "./product";
