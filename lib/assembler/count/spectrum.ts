// Reads the cut-off, the depth and the genome's size from the k-mer spectrum.

export interface Spectrum {
  /** The distinct k-mers for each count. The last entry takes all higher counts. */
  histogram: Float64Array;
  /** The least count of a k-mer that enters the graph. */
  cutoff: number;
  /** The distinct k-mers that reach the cut-off, and those that do not. */
  solid: number;
  rare: number;
  /** `null` where the spectrum has no peak beyond the errors. */
  genomeSize: number | null;
}

// The graph is cleaned by relative depth, which a cut-off cannot do: a thin molecule may lie far
// below the valley of a deep one. So the cut-off only bounds the work. It is the lowest at which
// the k-mers left of the valley number at most this share of the others, or this many in any case.
const WEAK_SHARE = 0.25;
const WEAK_ALLOWANCE = 500_000;
// A small molecule's peak may be the only one, as a phiX spike-in's is in a thin sample. What lies
// left of it can then be whole genomes.
const SMALL_GENOME = 500_000;
const THIN_SAMPLE = 20_000_000;

export function readSpectrum(histogram: Float64Array): Spectrum {
  const atLeast = new Float64Array(histogram.length + 1);
  for (let count = histogram.length - 1; count > 0; count--) {
    atLeast[count] = atLeast[count + 1] + histogram[count];
  }
  const peak = findPeak(atLeast);
  let cutoff = 2;
  if (peak) {
    const strong = atLeast[peak.valley];
    const allowed = strong < SMALL_GENOME
      ? THIN_SAMPLE
      : Math.max(WEAK_SHARE * strong, WEAK_ALLOWANCE);
    while (cutoff < peak.valley && atLeast[cutoff] - strong > allowed) cutoff++;
  }
  const solid = atLeast[cutoff];
  const genomeSize = peak ? estimateSize(histogram, peak) : null;
  return { histogram, cutoff, solid, rare: atLeast[1] - solid, genomeSize };
}

interface Peak {
  valley: number;
  top: number;
}

/** The first real rise after the errors' slope, on a spectrum averaged over ±10% of each count. */
function findPeak(atLeast: Float64Array): Peak | undefined {
  let valley = 1, low = atLeast[1] - atLeast[2], top = 0, high = 0;
  for (let count = 2; count < atLeast.length / 1.11; count += Math.ceil(count / 50)) {
    const reach = Math.floor(count / 10);
    const kmers = atLeast[count - reach] - atLeast[count + reach + 1],
      mean = kmers / (2 * reach + 1);
    if (top === 0 && mean < low) [valley, low] = [count, mean];
    // Neighbouring k-mers share their reads, so a few of them are not yet a peak.
    else if (mean > Math.max(high, 1.2 * low) && kmers >= 100) [top, high] = [count, mean];
  }
  return top > 0 ? { valley, top } : undefined;
}

/** All the solid k-mers' counts over the mean count of the main peak. */
function estimateSize(histogram: Float64Array, { valley, top }: Peak): number | null {
  let mass = 0, peakMass = 0, peakKmers = 0, weakMass = 0;
  for (let count = 2; count < valley; count++) weakMass += count * histogram[count];
  for (let count = valley; count < histogram.length; count++) {
    mass += count * histogram[count];
    if (count < top / 3 || count > 1.7 * top + 2) continue;
    peakMass += count * histogram[count];
    peakKmers += histogram[count];
  }
  // More than the errors of this peak could be: it is not the sample's own.
  return weakMass > mass ? null : Math.round(mass * peakKmers / peakMass);
}
