// A reasoner for closed whole-number bounds, and its adapter:  ltcn check -- node floyd_warshall.js
//
// JavaScript's numbers are floats, which hold whole numbers exactly only up to 2^53. The greeting
// keeps every sum along a path below that.
"use strict";

const greeting = {
  hello: 1,
  name: "Floyd-Warshall in JavaScript",
  asks: ["consistent", "network"],
  features: ["integer", "unbounded"],
  max_points: 100,
  max_magnitude: 2 ** 45,
};

function answer({ points, constraints }) {
  // most[p][q] is the most that q - p can be.
  const most = points.map((p) => points.map((q) => (p === q ? 0 : Infinity)));
  for (const { from, to, in: [{ ge = -Infinity, le = Infinity }] } of constraints) {
    const [p, q] = [points.indexOf(from), points.indexOf(to)];
    most[p][q] = Math.min(most[p][q], le);
    most[q][p] = Math.min(most[q][p], -ge);
  }
  for (const k of points.keys())
    for (const p of points.keys())
      for (const q of points.keys()) most[p][q] = Math.min(most[p][q], most[p][k] + most[k][q]);

  const consistent = points.every((_, p) => most[p][p] >= 0);
  const finite = (end) => (Number.isFinite(end) ? end : undefined);
  const network = [];
  for (const [p, from] of points.entries())
    for (const [q, to] of points.entries()) {
      const range = { ge: finite(-most[q][p]), le: finite(most[p][q]) };
      if (p < q) network.push({ from, to, in: consistent ? [range] : [] });
    }
  return { consistent, network };
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => {
    const { hello, id, problem } = JSON.parse(line);
    console.log(JSON.stringify(hello ? greeting : { id, ...answer(problem) }));
  });
