export { type FftSettings, fft, fft2, ifft, ifft2, irfft, irfft2, rfft, rfft2 } from "./fft/transforms.js";
