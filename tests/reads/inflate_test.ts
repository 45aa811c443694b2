// The kernels that inflate, against node:zlib and on streams that are built bit by bit.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import * as fc from "fast-check";
import { Heap } from "../../lib/parallel/heap.ts";
import { ArchiveDamage } from "../../lib/reads/archives/damage.ts";
import { Inflater } from "../../lib/reads/archives/inflater.ts";
import { OUTPUT_MARGIN, WINDOW_BYTES } from "../../lib/reads/archives/layout.ts";

const { Z_DEFAULT_STRATEGY, Z_FILTERED, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = zlib.constants;
const { Z_FULL_FLUSH, Z_SYNC_FLUSH } = zlib.constants;

// Every address is over 2^31, and the inflater's region lies between two guards.
const [ROOM, GUARD, UNTOUCHED] = [2 ** 20, 1024, 0xa5];
const heap = Heap.create(2 ** 31 + 4 * ROOM);
heap.allocate(2 ** 31);
const region = (bytes) => heap.bytes.subarray(heap.allocate(bytes), heap.used).fill(UNTOUCHED);
const below = region(GUARD), inflater = new Inflater(heap), above = region(GUARD);
const [streamRoom, textRoom] = [region(ROOM), region(ROOM)];
const isUntouched = (bytes) => bytes.every((byte) => byte === UNTOUCHED);

/** Gives the stream in chunks of `sizes`, in turn. `used` is the stream's length, if it has ended. */
function inflate(stream, sizes = [Infinity]) {
  const parts = [];
  let used, fault;
  inflater.beginStream();
  try {
    for (let at = 0, turn = 0; at < stream.length && used === undefined; turn++) {
      const chunk = stream.subarray(at, at + sizes[turn % sizes.length]);
      const output = inflater.decode(chunk);
      let step;
      while (!(step = output.next()).done) parts.push(step.value.slice());
      if (step.value !== undefined) used = at + step.value;
      at += chunk.length;
    }
  } catch (error) {
    if (!(error instanceof ArchiveDamage)) throw error;
    fault = error.message;
  }
  assert.ok(isUntouched(below) && isUntouched(above), "a write outside the region");
  return { text: Buffer.concat(parts), crc: inflater.crc, used, fault };
}

/** The text, if the stream is whole and has `bytes` of it. */
function inflateWhole(stream, bytes) {
  const end = WINDOW_BYTES + bytes;
  textRoom.fill(UNTOUCHED, 0, end + OUTPUT_MARGIN + GUARD);
  streamRoom.set(stream);
  const text = textRoom.subarray(WINDOW_BYTES, end);
  const isWhole = inflater.decodeWhole(streamRoom.subarray(0, stream.length), text);
  assert.ok(isUntouched(textRoom.subarray(WINDOW_BYTES - GUARD, WINDOW_BYTES)));
  assert.ok(isUntouched(textRoom.subarray(end + OUTPUT_MARGIN).subarray(0, GUARD)));
  return isWhole ? Buffer.from(text) : undefined;
}

function assertInflates(stream, text, sizes) {
  const { text: found, ...rest } = inflate(Buffer.concat([stream, Buffer.alloc(40, 7)]), sizes);
  assert.deepEqual(rest, { crc: zlib.crc32(text), used: stream.length, fault: undefined });
  assert.ok(found.equals(text), "another text");
  assert.ok(inflateWhole(stream, text.length)?.equals(text), "another text from decodeWhole");
  assert.equal(inflater.crc, zlib.crc32(text));
}

/** Bases, bytes that are ever rarer and so get long codes, or noise, with copies from near and far. */
function makeText({ seed, bytes, letters, copyShare }) {
  const random = (count) =>
    Math.floor((seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32 * count);
  const letter = {
    bases: () => "ACGT".charCodeAt(random(4)),
    skewed: () => 8 * Math.clz32(random(2 ** 32)) + random(2),
    noise: () => random(256),
  }[letters];
  const text = Buffer.alloc(bytes);
  for (let at = 0; at < bytes;) {
    text[at++] = letter();
    if (random(100) >= copyShare) continue;
    const distance = Math.min(at, 1 + random(2 << random(15)));
    const end = Math.min(bytes, at + 3 + random(2 << random(9)));
    for (; at < end; at++) text[at] = text[at - distance];
  }
  return text;
}

const texts = (min, max) =>
  fc.record({
    seed: fc.noBias(fc.nat()),
    bytes: fc.integer({ min, max }),
    letters: fc.constantFrom("bases", "skewed", "noise"),
    copyShare: fc.constantFrom(0, 3, 30, 100),
  });
const settings = fc.record({
  level: fc.constantFrom(6, 0, 1, 3, 9),
  memLevel: fc.constantFrom(8, 1, 9),
  strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FILTERED, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
});
const chunkings = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 1, maxLength: 4 });
const check = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });

Deno.test("what zlib deflates is inflated, in chunks of any size", async () => {
  const holds = (recipe, options, sizes) => {
    const text = makeText(recipe);
    assertInflates(zlib.deflateRawSync(text, options), text, sizes);
  };
  await check(100, texts(0, 2000), settings, chunkings(1, 40), holds);
  await check(100, texts(2000, 70_000), settings, chunkings(100, 70_000), holds);
  await check(12, texts(260_000, 600_000), settings, chunkings(60_000, 300_000), holds);
});

Deno.test("blocks of all kinds follow each other, with flushes between them", async () => {
  const part = fc.tuple(texts(0, 3000), settings, fc.constantFrom(Z_SYNC_FLUSH, Z_FULL_FLUSH));
  await check(40, fc.array(part, { maxLength: 6 }), chunkings(1, 2000), (parts, sizes) => {
    const pieces = parts.map(([recipe]) => makeText(recipe));
    const blocks = parts.map(([, options, finishFlush], at) =>
      zlib.deflateRawSync(pieces[at], { ...options, finishFlush })
    );
    const stream = Buffer.concat([...blocks, zlib.deflateRawSync("")]);
    assertInflates(stream, Buffer.concat(pieces), sizes);
  });
});

Deno.test("the CRC is right where its method changes, and where a strip ends", () => {
  const noise = makeText({ seed: 1, bytes: 60_000, letters: "noise", copyShare: 0 });
  for (const edge of [17, 9600, 16_384, 4800 + 16_384, 4800 + 2 * 16_384]) {
    for (let bytes = edge - 17; bytes <= edge + 17; bytes++) {
      const text = noise.subarray(0, bytes), stream = zlib.deflateRawSync(text, { level: 0 });
      assertInflates(stream, text);
      // The second chunk goes on from a CRC that is not 0.
      assertInflates(stream, text, [6, Infinity]);
    }
  }
});

Deno.test("decodeWhole takes only a whole stream that fills its text", async () => {
  await check(60, texts(1, 5000), settings, fc.nat(), (recipe, options, cut) => {
    const stream = zlib.deflateRawSync(makeText(recipe), options), { bytes } = recipe;
    for (const wrong of [cut % bytes, bytes - 1, bytes + 1]) {
      assert.ok(!inflateWhole(stream, wrong));
    }
    assert.ok(!inflateWhole(Buffer.concat([stream, Buffer.alloc(1)]), bytes));
    assert.ok(!inflateWhole(stream.subarray(0, -1), bytes));
  });
});

Deno.test("a stream that is cut waits for more, and has given a start of its text", async () => {
  await check(100, texts(0, 3000), settings, fc.nat(), (recipe, options, cut) => {
    const text = makeText(recipe), stream = zlib.deflateRawSync(text, options);
    const found = inflate(stream.subarray(0, cut % stream.length));
    assert.deepEqual([found.used, found.fault], [undefined, undefined]);
    assert.ok(found.text.equals(text.subarray(0, found.text.length)));
  });
});

Deno.test("damage never passes for other text, and shows alike in chunks of any size", async () => {
  const flips = fc.array(fc.nat(), { minLength: 1, maxLength: 3 });
  await check(
    400,
    texts(0, 3000),
    settings,
    flips,
    chunkings(1, 40),
    (recipe, options, bits, sizes) => {
      const text = makeText(recipe), stream = zlib.deflateRawSync(text, options);
      for (const bit of bits) stream[(bit >> 3) % stream.length] ^= 1 << (bit & 7);
      const found = inflate(stream);
      assert.deepEqual(inflate(stream, sizes), found);
      assert.equal(found.crc, zlib.crc32(found.text));
      const whole = inflateWhole(stream, text.length);
      if (whole) assert.equal(inflater.crc === zlib.crc32(text), whole.equals(text));
      let twin;
      try {
        twin = zlib.inflateRawSync(stream);
      } catch (error) {
        if (found.used === undefined || found.crc !== zlib.crc32(text)) return;
        // Zeros from before the start can happen to be the right text.
        assert.match(error.message, /too far back/);
        twin = text;
      }
      assert.ok(found.used !== undefined && found.text.equals(twin));
    },
  );
});

// Streams by hand, as strings of bits in the order in which they are read.

const field = (value, bits) => Array.from({ length: bits }, (_, at) => value >> at & 1).join("");
const pack = (...bits) =>
  Buffer.from(bits.join("").match(/.{1,8}/g).map((b) => parseInt([...b].reverse().join(""), 2)));
const END = 256;

/** The code word of each symbol. */
function codeWords(lengths) {
  const words = [];
  for (let length = 1, word = 0; length < 16; length++, word *= 2) {
    lengths.forEach((own, symbol) => {
      if (own === length) words[symbol] = (word++).toString(2).padStart(length, "0");
    });
  }
  return words;
}

/** The header of a last block, in which lengths 0 to 15 and runs 16 to 18 have the code `lengthWords`. */
const LENGTH_CODE = [...Array(13).fill(4), ...Array(6).fill(5)];
const lengthWords = codeWords(LENGTH_CODE);
function header(literals, distances, code = LENGTH_CODE) {
  const order = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
  return "101" + field(literals - 257, 5) + field(distances - 1, 5) + field(15, 4) +
    order.map((symbol) => field(code[symbol], 3)).join("");
}

/** A block's start and its code words, from the length of each symbol that has one. */
function dynamic(literals, distances) {
  const [first, second] = [[literals, 286], [distances, 30]].map(([lengths, length]) =>
    Array.from({ length }, (_, symbol) => lengths[symbol] ?? 0)
  );
  const start = header(286, 30) + [...first, ...second].map((own) => lengthWords[own]).join("");
  return { start, literal: codeWords(first), distance: codeWords(second) };
}

const fixed = {
  start: "110",
  literal: codeWords(
    Array.from({ length: 288 }, (_, at) => at < 144 || at > 279 ? 8 : at < 256 ? 9 : 7),
  ),
  distance: codeWords(Array(32).fill(5)),
};

function assertLikeZlib(stream) {
  const text = zlib.inflateRawSync(stream);
  for (const size of [1, 23, Infinity]) assertInflates(stream, text, [size]);
  return text;
}

Deno.test("a code may have one symbol, and the distances none", () => {
  const empty = dynamic({ [END]: 1 }, {});
  assert.equal(assertLikeZlib(pack(empty.start, "0")).length, 0);
  const plain = dynamic({ 65: 1, [END]: 1 }, {});
  assert.equal(String(assertLikeZlib(pack(plain.start, "0".repeat(500), "1"))), "A".repeat(500));
  const { start, literal } = dynamic({ 65: 2, [END]: 2, 285: 1 }, { 0: 1 });
  const runs = pack(start, literal[65], (literal[285] + "0").repeat(1100), literal[END]);
  assert.ok(String(assertLikeZlib(runs)) === "A".repeat(1 + 258 * 1100));
});

Deno.test("a run of code lengths may go on into the distances", () => {
  const zeros = (count) => lengthWords[18] + field(count - 11, 7);
  const lengths = [zeros(65), lengthWords[1], zeros(138), zeros(52), lengthWords[2]];
  // Symbol 257 and all four distances repeat the length of the block's end.
  const start = header(258, 4) + lengths.join("") + lengthWords[16] + field(2, 2);
  assert.equal(String(assertLikeZlib(pack(start, "0", "11", "00", "10"))), "AAAA");
});

Deno.test("every length is copied from every short distance", () => {
  const { start, literal, distance } = fixed, extra = (symbol) => Math.max(0, (symbol >> 1) - 1);
  const bits = [start, ...literal.slice(100, 164)];
  for (let near = 0; near < 11; near++) {
    for (let more = 0; more < 1 << extra(near); more++) {
      for (let symbol = 257; symbol < 286; symbol++) {
        const length = field(31 - more, symbol < 265 || symbol === 285 ? 0 : symbol - 261 >> 2);
        bits.push(literal[bits.length % 251], literal[symbol] + length);
        bits.push(distance[near] + field(more, extra(near)));
      }
    }
  }
  assertLikeZlib(pack(...bits, literal[END]));
});

Deno.test("matches reach back 32,768 bytes, with codes of 1 to 15 bits", () => {
  const noise = makeText({ seed: 2, bytes: WINDOW_BYTES, letters: "noise", copyShare: 0 });
  const stored = zlib.deflateRawSync(noise, { level: 0, finishFlush: Z_SYNC_FLUSH });
  const ladder = (symbols, turn) =>
    Object.fromEntries(symbols.map((symbol, at) => [symbol, Math.min(15, 1 + (at + turn) % 16)]));
  const others = Array.from({ length: 15 }, (_, at) => at);
  for (let turn = 0; turn < 16; turn++) {
    const { start, literal, distance } = dynamic(
      ladder([257, 284, 285, END, ...others.slice(3)], turn),
      ladder([29, ...others], turn),
    );
    const far = distance[29] + field(8191, 13);
    const round = [literal[257] + far, literal[257] + far, literal[284] + field(31, 5) + far];
    round.push(literal[285] + far, literal[3], literal[14]);
    const stream = Buffer.concat([stored, pack(start, round.join("").repeat(80), literal[END])]);
    const text = zlib.inflateRawSync(stream);
    assert.ok(text.subarray(WINDOW_BYTES, WINDOW_BYTES + 522).equals(noise.subarray(0, 522)));
    for (const size of [97, Infinity]) assertInflates(stream, text, [size]);
  }
});

Deno.test("a match from before the start gives zeros, whatever the chunks and the last stream", () => {
  const { start, literal, distance } = fixed;
  const stream = pack(start, literal[257], distance[3], literal[65].repeat(60), literal[END]);
  for (const size of [1, Infinity]) {
    inflate(zlib.deflateRawSync("C".repeat(40_000)));
    assert.equal(String(inflate(stream, [size]).text), "\0\0\0" + "A".repeat(60));
  }
});

Deno.test("each fault has its message", () => {
  const lone = dynamic({ 65: 2, [END]: 2, 257: 1 }, { 0: 1 });
  const none = dynamic({ 65: 2, [END]: 2, 257: 1 }, {});
  const faults = {
    "invalid block type": ["111"],
    "invalid stored block lengths": ["10000000" + field(5, 16) + field(5, 16)],
    "invalid code lengths": [
      header(287, 30) + lengthWords[8].repeat(225) + lengthWords[9].repeat(62) +
      lengthWords[0].repeat(30),
      header(257, 31) + lengthWords[0].repeat(256) + lengthWords[1] + lengthWords[0].repeat(31),
      header(257, 1, Array(19).fill(4)),
      header(257, 1, Array(19).fill(5)),
      header(257, 1, Array(19).fill(0)),
      header(257, 1) + lengthWords[16],
      header(257, 1) + lengthWords[0].repeat(256) + lengthWords[1] + lengthWords[17],
      dynamic({ 65: 1, 66: 1 }, {}).start,
      dynamic({ 65: 1, 66: 1, [END]: 1 }, {}).start,
      dynamic({ 65: 2, [END]: 2 }, {}).start,
      dynamic({ [END]: 1 }, { 0: 2 }).start,
    ],
    "invalid code": [
      fixed.start + fixed.literal[286],
      fixed.start + fixed.literal[65] + fixed.literal[257] + fixed.distance[30],
      dynamic({ [END]: 1 }, {}).start + "1",
      lone.start + lone.literal[65] + lone.literal[257] + "1",
      none.start + none.literal[65] + none.literal[257] + "0",
    ],
  };
  for (const [message, starts] of Object.entries(faults)) {
    for (const [at, start] of starts.entries()) {
      const stream = pack(start, "0".repeat(800));
      assert.throws(() => zlib.inflateRawSync(stream));
      for (const size of [1, Infinity]) {
        assert.equal(inflate(stream, [size]).fault, `are corrupt (${message})`, `${message} ${at}`);
      }
      assert.ok(!inflateWhole(stream, 1));
    }
  }
});
