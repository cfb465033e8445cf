/** Small dense matrices, real or complex. They live in wasm memory, as long as the scratch they came from. */
import { Complex, type ComplexLike } from "../../core/complex.js";
import { heapDoubles } from "../../wasm/heap.js";
import { kernels } from "../../wasm/kernels.js";
import { copyDoubles, type Pointer, readDoubles, type Scratch } from "../../wasm/scratch.js";
import { doublesIn, type Field } from "../operator.js";

/** A matrix stored column after column, interleaved if complex. A vector is a matrix of one column. */
export class SmallMatrix {
  /** The doubles in one entry. */
  readonly width: number;

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly field: Field,
    readonly pointer: Pointer,
  ) {
    this.width = doublesIn(1, field);
  }

  /** The doubles in the whole matrix. */
  get doubles(): number {
    return this.width * this.rows * this.columns;
  }

  /** The address of an entry; the rest of its column follows it. */
  at(row: number, column: number): Pointer {
    return this.pointer + 8 * this.width * (column * this.rows + row);
  }

  re(row: number, column: number): number {
    return heapDoubles()[this.at(row, column) >>> 3];
  }

  im(row: number, column: number): number {
    return this.width === 1 ? 0 : heapDoubles()[(this.at(row, column) >>> 3) + 1];
  }

  get(row: number, column: number): Complex {
    return new Complex(this.re(row, column), this.im(row, column));
  }

  /** |re| + |im| of an entry. */
  magnitude(row: number, column: number): number {
    return Math.abs(this.re(row, column)) + Math.abs(this.im(row, column));
  }

  /** A real matrix keeps the real part only. */
  set(row: number, column: number, value: ComplexLike | number): void {
    const heap = heapDoubles();
    const index = this.at(row, column) >>> 3;
    heap[index] = typeof value === "number" ? value : value.re;
    if (this.width === 2) heap[index + 1] = typeof value === "number" ? 0 : value.im;
  }

  /** A copy of one column, interleaved if complex. */
  column(index: number): Float64Array {
    return readDoubles(this.at(0, index), this.width * this.rows);
  }

  /** The largest column sum of |re| + |im|: the 1-norm if real, and within √2 of it if complex. */
  norm(): number {
    return kernels().largestColumnSum(this.pointer, this.width * this.rows, this.columns);
  }
}

export function zeroMatrix(rows: number, columns: number, field: Field, scratch: Scratch): SmallMatrix {
  return new SmallMatrix(rows, columns, field, scratch.zeros(doublesIn(rows * columns, field)));
}

export function identityMatrix(size: number, field: Field, scratch: Scratch): SmallMatrix {
  const identity = zeroMatrix(size, size, field, scratch);
  for (let i = 0; i < size; i++) identity.set(i, i, 1);
  return identity;
}

/** The matrix whose entries are `entry(row, column)`. */
export function tabulate(
  rows: number,
  columns: number,
  field: Field,
  entry: (row: number, column: number) => ComplexLike | number,
  scratch: Scratch,
): SmallMatrix {
  const matrix = zeroMatrix(rows, columns, field, scratch);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) matrix.set(i, j, entry(i, j));
  }
  return matrix;
}

/** A copy of `values`, which run column after column. */
export function fromColumns(
  rows: number,
  field: Field,
  values: ArrayLike<number>,
  scratch: Scratch,
): SmallMatrix {
  return new SmallMatrix(rows, values.length / doublesIn(rows, field), field, scratch.copyIn(values));
}

/** A copy of `values`, which run row after row. */
export function fromRows(
  columns: number,
  field: Field,
  values: ArrayLike<number>,
  scratch: Scratch,
): SmallMatrix {
  return transposed(fromColumns(columns, field, values, scratch), scratch);
}

/** A copy in `field`: made complex, or cut down to its real part. */
export function copyOf(a: SmallMatrix, field: Field, scratch: Scratch): SmallMatrix {
  const copy = zeroMatrix(a.rows, a.columns, field, scratch);
  if (field === a.field) {
    copyDoubles(a.pointer, copy.pointer, a.doubles);
    return copy;
  }
  const heap = heapDoubles();
  const [from, to] = [a.pointer >>> 3, copy.pointer >>> 3];
  for (let k = 0; k < a.rows * a.columns; k++) heap[to + copy.width * k] = heap[from + a.width * k];
  return copy;
}

/** `a` itself if it is in `field` already, or else a copy that is. */
export function inField(a: SmallMatrix, field: Field, scratch: Scratch): SmallMatrix {
  return a.field === field ? a : copyOf(a, field, scratch);
}

export function transposed(a: SmallMatrix, scratch: Scratch): SmallMatrix {
  const { rows, columns, width } = a;
  const result = new SmallMatrix(columns, rows, a.field, scratch.doubles(a.doubles));
  const { copyStrided } = kernels();
  for (let j = 0; j < columns; j++) {
    for (let part = 0; part < 8 * width; part += 8) {
      copyStrided(result.at(j, 0) + part, width * columns, a.at(0, j) + part, width, rows);
    }
  }
  return result;
}

/** The conjugate transpose. */
export function adjoint(a: SmallMatrix, scratch: Scratch): SmallMatrix {
  return tabulate(a.columns, a.rows, a.field, (i, j) => a.get(j, i).conj(), scratch);
}

/** The field that holds both. */
export function commonField(a: SmallMatrix, b: SmallMatrix): Field {
  return a.field === "complex" ? a.field : b.field;
}

/** C += factor·A·B, all in one field. C must be neither A nor B. */
export function addProduct(c: SmallMatrix, a: SmallMatrix, b: SmallMatrix, factor = 1): void {
  const { rows, columns } = c;
  const complex = c.field === "complex";
  kernels().addProduct(
    c.pointer,
    rows,
    a.pointer,
    rows,
    b.pointer,
    b.rows,
    rows,
    columns,
    b.rows,
    factor,
    complex,
  );
}

/** A·B, complex if either is. */
export function product(a: SmallMatrix, b: SmallMatrix, scratch: Scratch): SmallMatrix {
  const field = commonField(a, b);
  const c = zeroMatrix(a.rows, b.columns, field, scratch);
  addProduct(c, inField(a, field, scratch), inField(b, field, scratch));
  return c;
}
