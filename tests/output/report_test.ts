// report.html, as text and in a browser.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { renderReport } from "../../lib/output/report/page.ts";
import { cumulativePlot, insertPlot, spectrumPlot } from "../../lib/output/report/plots.ts";
import { installed, run, scratch } from "../cli/run.ts";
import { sampleSummary } from "./sample.ts";

const MANY = Array.from({ length: 50_000 }, (_, index) => 200 + Math.round(1e6 / (index + 1)));
const MARKUP = `</script></title><img src=x onerror="document.title='run'">$&`;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

Deno.test("the page refers to nothing outside itself", () => {
  const page = renderReport(sampleSummary(), "sample");
  assert.doesNotMatch(page, /<\w+[^<>]*\s(src|href)=|url\(|@import/);
  assert.match(page, /Content-Security-Policy" content="default-src &#39;none&#39;/);
});

Deno.test("the page stays small with tens of thousands of contigs", () => {
  const summary = sampleSummary(MANY);
  assert.ok(renderReport(summary, "sample").length < 250_000);
  const [{ x, y }] = cumulativePlot(summary).series;
  assert.deepEqual([x.at(-1), y.at(-1)], [MANY.length, sum(MANY)]);
});

Deno.test("thinning a plot keeps its totals", () => {
  const summary = sampleSummary();
  const [sizes] = summary.estimates.insertSizes;
  summary.estimates.insertSizes.push({ ...sizes, median: 4000, deviation: 500, binWidth: 50 });
  for (const { y } of insertPlot(summary).series) assert.equal(sum(y), sum(sizes.histogram));
  summary.estimates.kmerDepth = 5000;
  const [{ y }] = spectrumPlot(summary).series;
  assert.equal(sum(y), sum(summary.estimates.spectrum.map(([, kmers]) => kmers)));
});

/** Runs inside the page after it has drawn, and leaves what it sees in the document. */
function inspect() {
  const coloured = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    // Axes and labels are grey, so only data gives a solid pixel of strong colour.
    const strong = (at) => data[at + 3] > 150 && Math.abs(data[at + 2] - data[at]) > 100;
    return data.some((_, at) => at % 4 === 0 && strong(at));
  };
  const root = document.documentElement;
  root.dataset.seen = encodeURIComponent(JSON.stringify({
    plots: [...document.querySelectorAll("canvas")].filter(coloured).length,
    heading: document.querySelector("h1").textContent,
    file: document.querySelector(".name").textContent,
    images: document.images.length,
    overflows: root.scrollWidth > root.clientWidth,
  }));
}

async function browse(summary, sample, width) {
  using folder = scratch();
  const probe = `<script>addEventListener("load", ${inspect})</script>`;
  Deno.writeTextFileSync(folder.at("report.html"), renderReport(summary, sample) + probe);
  const { stdout, stderr } = await run([
    "chromium",
    ..."--headless --disable-gpu --no-first-run --enable-logging=stderr --dump-dom".split(" "),
    ..."--disable-background-networking --disable-component-update --disable-sync".split(" "),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    `--user-data-dir=${folder.at("profile")}`,
    `--window-size=${width},900`,
    pathToFileURL(folder.at("report.html")).href,
  ]);
  assert.doesNotMatch(stderr, /:CONSOLE/);
  return JSON.parse(decodeURIComponent(stdout.match(/data-seen="(.*?)"/)[1]));
}

const browser = { ignore: !installed("chromium") };

Deno.test("a browser draws four plots, and shows names as text", browser, async () => {
  const summary = sampleSummary();
  summary.input.libraries[0].files[0] = MARKUP.repeat(3);
  summary.warnings.push(MARKUP);
  assert.deepEqual(await browse(summary, MARKUP, 500), {
    plots: 4,
    heading: MARKUP,
    file: MARKUP.repeat(3),
    images: 0,
    overflows: false,
  });
});

Deno.test("a browser shows an assembly of any size", browser, async () => {
  for (const [lengths, plots] of [[[], 2], [[5000], 4], [MANY, 4]]) {
    const seen = await browse(sampleSummary(lengths), "sample", 1300);
    assert.partialDeepStrictEqual(seen, { plots, overflows: false });
  }
});
