/**
 * Above a lowered horizon, delays make G wiggle too fast for panels. A resonance still lifts ω·|G| above its
 * surroundings, so we sample that profile and climb its highest peaks. This finds a pole whose residue is
 * more than about a thousandth of f's jumps.
 */
import { kernels } from "../../wasm/kernels.js";
import { type Pointer, type Scratch, type Split, viewDoubles, withScratch } from "../../wasm/scratch.js";
import type { Mark } from "./filter.js";
import type { Sampler } from "./sampler.js";

const PER_OCTAVE = 192;
const PER_ZOOM = 32;
/** A peak is located once the samples are this close. */
const FINEST = 8;
const MOST_PER_OCTAVE = 6;

export interface Resonance extends Mark {
  /** ln(ω·|G|) at the peak, which bounds the residue. */
  readonly logSize: number;
}

interface Peak {
  readonly frequency: number;
  /** ln(ω·|G|). */
  readonly level: number;
}

/** The resonances on the line Re z = `c` between two frequencies. */
export function findResonances(sampler: Sampler, c: number, horizon: number, top: number): Resonance[] {
  return withScratch((scratch) => {
    const profile = new LineProfile(sampler, c, scratch);
    // A train of poles has peaks in every octave, which the sum allows for. Only higher ones count.
    const contrasts = [horizon / 4, horizon / 2].map((low) => {
      const { peaks, median, spacing } = profile.octave(low);
      return peaks.length === 0 ? 0 : profile.climb(peaks[0], spacing, -Infinity).level - median;
    });
    const contrast = Math.min(...contrasts) + Math.log(3);

    const found: Resonance[] = [];
    for (let low = horizon; low < top; low *= 2) {
      const { peaks, median, spacing } = profile.octave(low);
      if (!Number.isFinite(median)) break;
      for (const start of peaks.slice(0, MOST_PER_OCTAVE)) {
        const { frequency, level } = profile.climb(start, spacing, median + contrast);
        if (!(level > median + contrast)) break;
        found.push({ low: frequency - 64, high: frequency + 64, logSize: level });
      }
    }
    return found;
  });
}

class LineProfile {
  private readonly nodes: Split;
  private readonly samples: Split;
  private readonly moduli: Pointer;

  constructor(
    private readonly sampler: Sampler,
    private readonly c: number,
    scratch: Scratch,
  ) {
    this.nodes = scratch.split(PER_OCTAVE + 2);
    this.samples = scratch.split(PER_OCTAVE + 2);
    this.moduli = scratch.doubles(PER_OCTAVE + 2);
  }

  /** The local maxima between `low` and twice that, highest first, and the median level. */
  octave(low: number): { peaks: Peak[]; median: number; spacing: number } {
    // Slightly uneven, so that the samples keep step with no delay of a round length.
    const spacing = (1.0007 * low) / PER_OCTAVE;
    const levels = this.levels(low - spacing, spacing, PER_OCTAVE + 2);
    const peaks: Peak[] = [];
    for (let k = 1; k <= PER_OCTAVE; k++) {
      const level = levels[k];
      if (level > levels[k - 1] && level >= levels[k + 1])
        peaks.push({ frequency: low + (k - 1) * spacing, level });
    }
    return { peaks: peaks.sort((a, b) => b.level - a.level), median: levels.sort()[PER_OCTAVE / 2], spacing };
  }

  /** Zooms in on a peak for as long as it keeps rising, or is already `high`. */
  climb(start: Peak, startSpacing: number, high: number): Peak {
    let peak = start;
    for (let reach = startSpacing; reach > FINEST; reach /= PER_ZOOM / 2) {
      const spacing = (2 * reach) / PER_ZOOM;
      const first = peak.frequency - reach + spacing / 2;
      const levels = this.levels(first, spacing, PER_ZOOM);
      const level = Math.max(...levels);
      const rise = level - peak.level;
      if (rise > 0) peak = { frequency: first + levels.indexOf(level) * spacing, level };
      if (!(rise > 0.2 || peak.level > high)) break;
    }
    return peak;
  }

  private levels(first: number, spacing: number, count: number): Float64Array {
    const { sampler, nodes, samples } = this;
    kernels().lineNodes(
      this.c * sampler.toS,
      first / spacing,
      spacing * sampler.toS,
      count,
      nodes.re,
      nodes.im,
    );
    const shift = sampler.sample(nodes, count, samples) * Math.LN2;
    kernels().moduli(samples.re, samples.im, count, this.moduli);
    return viewDoubles(this.moduli, count).map((size, k) => Math.log(size * (first + k * spacing)) + shift);
  }
}
