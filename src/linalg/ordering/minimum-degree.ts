/**
 * Approximate minimum degree, for the graphs that have no small level sets: trees, networks, random patterns.
 * An eliminated vertex becomes an element, which stands for the clique of its members.
 *
 * @see Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm", 1996.
 */
import type { Pattern } from "../entries.js";
import { degreeOf, isHub, type Ordering } from "./pattern.js";

export function minimumDegree(graph: Pattern): Ordering {
  return new QuotientGraph(graph).run();
}

/** Vertices by degree, in doubly linked rings. The ring of degree d has the head `size + d`. */
class DegreeQueue {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(private readonly size: number) {
    this.next = new Int32Array(2 * size + 1).map((_, k) => k);
    this.previous = this.next.slice();
  }

  add(v: number, degree: number): void {
    const head = this.size + degree;
    this.next[v] = this.next[head];
    this.previous[v] = head;
    this.previous[this.next[head]] = v;
    this.next[head] = v;
    this.least = Math.min(this.least, degree);
  }

  remove(v: number): void {
    this.next[this.previous[v]] = this.next[v];
    this.previous[this.next[v]] = this.previous[v];
  }

  first(): number {
    while (this.next[this.size + this.least] >= this.size) this.least++;
    return this.next[this.size + this.least];
  }
}

class QuotientGraph {
  /** The neighbours of v, vertices and elements alike, lie from `graph.rowStarts[v]` to `ends[v]`. */
  private readonly lists: Int32Array;
  private readonly ends: Int32Array;
  /** How many alike vertices v stands for; 0 once it is merged or eliminated. `ring` links them. */
  private readonly weights: Int32Array;
  private readonly ring: Int32Array;
  /** For a vertex a bound on its degree; for an element the weight of its members. */
  private readonly degrees: Int32Array;
  private readonly members: (number[] | undefined)[];
  /** For an element, the weight of its members outside the newest element. */
  private readonly outside: Int32Array;
  private readonly marks: Int32Array;
  private readonly queue: DegreeQueue;
  private stamp = 0;

  constructor(private readonly graph: Pattern) {
    const { size } = graph;
    this.lists = graph.columns.slice();
    this.ends = graph.rowStarts.slice(1);
    this.weights = new Int32Array(size).map((_, v) => (isHub(graph, v) ? 0 : 1));
    this.ring = this.weights.map((_, v) => v);
    this.degrees = this.weights.map((_, v) => degreeOf(graph, v));
    this.members = new Array(size).fill(undefined);
    this.outside = new Int32Array(size);
    this.marks = new Int32Array(size);
    this.queue = new DegreeQueue(size);
    for (let v = 0; v < size; v++) if (this.weights[v] > 0) this.queue.add(v, this.degrees[v]);
  }

  run(): Ordering {
    const { size } = this.graph;
    const vertices = new Int32Array(size);
    let end = size;
    for (let v = 0; v < size; v++) if (this.weights[v] === 0) vertices[--end] = v;
    const starts = [0];
    for (let count = 0; count < end; starts.push(count)) {
      const pivot = this.queue.first();
      this.eliminate(pivot, end - count);
      let v = pivot;
      do {
        vertices[count++] = v;
        v = this.ring[v];
      } while (v !== pivot);
    }
    if (end < size) starts.push(size);
    return { vertices, starts };
  }

  private eliminate(pivot: number, remaining: number): void {
    const { weights, degrees } = this;
    this.queue.remove(pivot);
    weights[pivot] = 0;
    const clique = this.absorbNeighbours(pivot);
    this.measureElements(clique);
    const hashes = clique.map((v) => this.prune(v, pivot));
    this.mergeAlike(clique, hashes);
    const members = clique.filter((v) => weights[v] > 0);
    this.members[pivot] = members;
    degrees[pivot] = members.reduce((sum, v) => sum + weights[v], 0);
    for (const v of members) {
      degrees[v] = Math.min(degrees[v] + degrees[pivot], remaining) - weights[v];
      this.queue.add(v, degrees[v]);
    }
  }

  /** Marks and returns the vertices that the pivot reaches, directly or through elements, which it absorbs. */
  private absorbNeighbours(pivot: number): number[] {
    const { lists, marks, weights, members } = this;
    const stamp = ++this.stamp;
    const clique: number[] = [];
    for (let k = this.graph.rowStarts[pivot]; k < this.ends[pivot]; k++) {
      for (const v of members[lists[k]] ?? [lists[k]]) {
        if (weights[v] === 0 || marks[v] === stamp) continue;
        marks[v] = stamp;
        clique.push(v);
        this.queue.remove(v);
      }
      members[lists[k]] = undefined;
    }
    return clique;
  }

  private measureElements(clique: readonly number[]): void {
    const { lists, marks, outside, stamp } = this;
    for (const v of clique) {
      for (let k = this.graph.rowStarts[v]; k < this.ends[v]; k++) {
        const element = lists[k];
        if (this.members[element] === undefined) continue;
        if (marks[element] !== stamp) outside[element] = this.degrees[element];
        marks[element] = stamp;
        outside[element] -= this.weights[v];
      }
    }
  }

  /** Replaces what the new element covers in v's list, and bounds v's degree outside it. Returns a hash of the list. */
  private prune(v: number, pivot: number): number {
    const { lists, members } = this;
    let end = this.graph.rowStarts[v];
    let degree = 0;
    let hash = 0;
    for (let k = end; k < this.ends[v]; k++) {
      const w = lists[k];
      const gain = members[w] ? this.outside[w] : this.marks[w] === this.stamp ? 0 : this.weights[w];
      if (gain === 0) {
        members[w] = undefined;
        continue;
      }
      lists[end++] = w;
      degree += gain;
      hash = (hash + Math.imul(w, w + 40503)) & 0x3fffffff;
    }
    lists[end] = pivot;
    this.ends[v] = end + 1;
    this.degrees[v] = Math.min(this.degrees[v], degree);
    if (degree === 0) this.merge(v, pivot);
    return hash;
  }

  private mergeAlike(clique: readonly number[], hashes: readonly number[]): void {
    const seen = new Map<number, number>();
    for (const [k, v] of clique.entries()) {
      if (this.weights[v] === 0) continue;
      const twin = seen.get(hashes[k]);
      if (twin === undefined) seen.set(hashes[k], v);
      else if (this.haveSameList(v, twin)) this.merge(v, twin);
    }
  }

  private haveSameList(v: number, w: number): boolean {
    const { lists, ends, marks } = this;
    const { rowStarts } = this.graph;
    if (ends[v] - rowStarts[v] !== ends[w] - rowStarts[w]) return false;
    const stamp = ++this.stamp;
    for (let k = rowStarts[v]; k < ends[v]; k++) marks[lists[k]] = stamp;
    for (let k = rowStarts[w]; k < ends[w]; k++) if (marks[lists[k]] !== stamp) return false;
    return true;
  }

  /** From now on v is eliminated together with `host`. */
  private merge(v: number, host: number): void {
    const { ring, weights } = this;
    [ring[v], ring[host]] = [ring[host], ring[v]];
    if (weights[host] > 0) weights[host] += weights[v];
    weights[v] = 0;
  }
}
