// Finds the chains of unitigs that no longer branch, and makes each one unitig of a new graph.

import { k } from "../../kernels/kmer";
import { entryOf, lengthOf, linkOf, massOf, NO_EDGE, setWord, unitigs, wordAt } from "./arrays";
import { copyBases } from "./copy";

/** For each edge, the next of its chain and the new edge that holds it. For each chain, its first edge. */
let onward: usize = 0;
let hosts: usize = 0;
let firsts: usize = 0;
let chains = 0;

/** The first two have a word for each edge, and the third one for each unitig. */
export function useChains(atOnward: usize, atHosts: usize, atFirsts: usize): void {
  onward = atOnward;
  hosts = atHosts;
  firsts = atFirsts;
  chains = 0;
  memory.fill(onward, 255, 8 * unitigs);
  memory.fill(hosts, 255, 8 * unitigs);
}

/** Adds the chain that starts with an edge. */
export function claimChain(first: i32): void {
  for (let edge = first; edge != NO_EDGE; edge = wordAt(onward, edge)) {
    setWord(hosts, edge, 2 * chains);
    setWord(hosts, edge ^ 1, 2 * chains + 1);
    if (wordAt(onward, edge) == first) setWord(onward, edge, NO_EDGE);
  }
  setWord(firsts, chains++, first);
}

/** The one edge that is left after `edge`, if it is of another unitig. */
function soleNext(edge: i32, removed: usize): i32 {
  let degree = 0, found = NO_EDGE;
  for (let base = 0; base < 4; base++) {
    const next = inline.always(linkOf(edge, base));
    if (next == NO_EDGE || load<u8>(removed + (next >> 1)) != 0) continue;
    degree++;
    found = next;
  }
  return degree == 1 && found >> 1 != edge >> 1 ? found : NO_EDGE;
}

function isFree(edge: i32, removed: usize): bool {
  return load<u8>(removed + (edge >> 1)) == 0 && wordAt(hosts, edge) == NO_EDGE;
}

/** Claims the chains of all unitigs whose byte of `removed` is 0. */
export function findChains(removed: usize): void {
  const edges = 2 * unitigs;
  for (let edge = 0; edge < edges; edge++) {
    if (isFree(edge, removed)) setWord(onward, edge, soleNext(edge, removed));
  }
  for (let edge = 0; edge < edges; edge++) {
    const next = wordAt(onward, edge);
    if (next != NO_EDGE && wordAt(onward, next ^ 1) == NO_EDGE) setWord(onward, edge, NO_EDGE);
  }
  for (let edge = 0; edge < edges; edge++) {
    if (wordAt(onward, edge ^ 1) == NO_EDGE && isFree(edge, removed)) claimChain(edge);
  }
  // What is left lies on circles.
  for (let edge = 0; edge < edges; edge += 2) if (isFree(edge, removed)) claimChain(edge);
}

export function chainCount(): i32 {
  return chains;
}

function copyLinks(edge: i32, out: usize): void {
  for (let base = 0; base < 4; base++) {
    const next = inline.always(linkOf(edge, base));
    setWord(out, base, next == NO_EDGE ? NO_EDGE : wordAt(hosts, next));
  }
}

/** Writes the arrays of the new graph but for its text, and returns the words of that. */
export function joinChains(
  starts: usize,
  kmers: usize,
  masses: usize,
  entries: usize,
  links: usize,
): i32 {
  let words = 1;
  for (let chain = 0; chain < chains; chain++) {
    const first = wordAt(firsts, chain);
    let last = first, length = 0, mass: f64 = 0;
    for (let edge = first; edge != NO_EDGE; edge = wordAt(onward, edge)) {
      length += lengthOf(edge);
      mass += massOf(last = edge);
    }
    setWord(starts, chain, words);
    words += (length + k - 1 >> 4) + 1;
    setWord(kmers, chain, length);
    store<f64>(masses + 8 * chain, mass);
    setWord(entries, 2 * chain, entryOf(first));
    setWord(entries, 2 * chain + 1, entryOf(last ^ 1));
    copyLinks(last, links + 32 * chain);
    copyLinks(first ^ 1, links + 32 * chain + 16);
  }
  return words + 1;
}

/** `text` holds zeros. */
export function spellChains(starts: usize, text: usize): void {
  for (let chain = 0; chain < chains; chain++) {
    const out = text + 4 * <usize> wordAt(starts, chain);
    let position = 0, skip = 0;
    for (let edge = wordAt(firsts, chain); edge != NO_EDGE; edge = wordAt(onward, edge)) {
      copyBases(edge, skip, lengthOf(edge) + k - 1, out, position + skip);
      position += lengthOf(edge);
      skip = k - 1;
    }
  }
}
