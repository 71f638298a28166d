import type { Result } from "../../../../../lib/conformance/report.ts";
import { fromHex, toHex } from "../../../../../lib/format/text.ts";
import {
  describeSystem,
  describeTime,
  describeXfl,
} from "../../../../../lib/inspect/field_meanings.ts";
import { type Content, type Markup, markup } from "../../../common/markup.ts";
import type { GradedRun, GradedTarget } from "../graded_run.ts";

type Observed = NonNullable<Result["observed"]>;

/** What the encoders chose for themselves. Nothing, where no case recorded it. */
export function encodersSection({ targets }: GradedRun): Markup | undefined {
  const [headers, twins] = [headerTable(targets), twinTable(targets)];
  if (!headers && !twins) return undefined;
  return markup`<h2>Encoders</h2>
<p class="muted">The specifications leave these choices to the encoder, so none of them is a fault.
They are why two correct encoders write different files.</p>${headers}${twins}`;
}

function observationsOf({ results }: GradedTarget): Observed[] {
  return results.flatMap(({ observed }) => observed ?? []);
}

function headerTable(targets: readonly GradedTarget[]): Content {
  const rows = targets.flatMap((target) => {
    const headers = observationsOf(target).filter(({ header }) => header !== undefined);
    if (headers.length === 0) return [];
    const gzip = headers.find(({ os }) => os !== undefined);
    const zlib = headers.find(({ os }) => os === undefined);
    const fields = gzip
      ? [describeSystem(gzip.os!), describeXfl(gzip.xfl!), describeTime(gzip.mtime!)]
      : ["–", "–", "–"];
    const bytes = [gzip, zlib].map((one) =>
      one ? markup`<code>${toHex(fromHex(one.header!), " ")}</code>` : "–"
    );
    return markup`<tr><th scope="row"><div class="name">${target.implementation}</div></th>${
      [...fields, ...bytes].map((cell) => markup`<td>${cell}</td>`)
    }</tr>\n`;
  });
  const columns = ["encoder", "OS", "XFL", "MTIME", "gzip header", "zlib header"];
  return rows.length > 0 && markup`<h3>Header bytes</h3>${table("headers", columns, rows)}`;
}

function twinTable(targets: readonly GradedTarget[]): Content {
  const groups = new Map<string, GradedTarget[]>();
  for (const target of targets) {
    const fingerprint = observationsOf(target).find((one) => one.fingerprint)?.fingerprint;
    if (fingerprint) groups.set(fingerprint, [...groups.get(fingerprint) ?? [], target]);
  }
  const rows = [...groups].sort(([a], [b]) => parseInt(a) - parseInt(b)).map(([key, twins]) => {
    const [length, crc] = key.split("-");
    const names = twins.map(({ implementation }) =>
      markup`<span class="tag">${implementation}</span> `
    );
    return markup`<tr><th scope="row">${names}</th><td>${length}</td><td><code>${crc}</code></td></tr>\n`;
  });
  return [...groups.values()].flat().length > 1 && markup`<h3>Identical bytes</h3>
<p class="muted">The encoders in one row wrote the same DEFLATE data for one input, at their default
level, going by its length and CRC-32. The smallest comes first.</p>
${table("twins", ["encoders", "bytes", "CRC-32"], rows)}`;
}

function table(id: string, columns: string[], rows: Markup[]): Markup {
  return markup`<div class="card scroll"><table id="${id}"><thead><tr>${
    columns.map((name) => markup`<th scope="col">${name}</th>`)
  }</tr></thead><tbody>${rows}</tbody></table></div>`;
}
