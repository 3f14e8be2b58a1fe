import { CsvError, type Options, parse } from "csv-parse/sync";
import { quoted } from "../../wording.ts";
import { type ColumnChoices, fieldOf } from "./columns.ts";
import { lineEnd, refuse, tidy } from "./reading.ts";

export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  above: Row[];
  header: Row;
  rows: Row[];
}

const delimiters = [",", ";", "\t", "|"];
const maxLinesAboveHeader = 50;
const maxHeaderLength = 16_384;

const lenient: Options = { relax_column_count: true, trim: true, record_delimiter: ["\r\n", "\n", "\r"] };

/** The header is the first row that names a uid and something more; the separator is the one it uses. */
export function splitTable(text: string, choices: ColumnChoices): Table {
  const starts = lineStarts(text);
  const rowAt = (index: number, delimiter: string): Row => ({
    line: index + 1,
    cells: firstRecord(text.slice(starts[index], (starts[index] ?? 0) + maxHeaderLength), delimiter),
  });
  let closest = { known: -1, row: { line: 1, cells: [] as string[] } };
  for (const index of starts.keys()) {
    for (const delimiter of delimiters) {
      const row = rowAt(index, delimiter);
      const fields = row.cells.map((cell) => fieldOf(cell, choices)).filter((field) => field !== undefined);
      if (fields.includes("uid") && fields.length > 1) {
        const above = starts.slice(0, index).map((_, i) => rowAt(i, delimiter));
        return { above, header: row, rows: records(text.slice(starts[index]), delimiter, row.line).slice(1) };
      }
      const known = fields.length + (row.cells.length > 1 ? 0.5 : 0);
      if (known > closest.known) closest = { known, row };
    }
  }
  // With no header word in it, the row may be a user's, password and all.
  const seen = closest.known >= 1 ? ` This line has ${closest.row.cells.map(quoted).join(", ")}.` : "";
  return refuse(
    `found no header with a column for the user name and one for the name.${seen} Start the table with a line like "uid,cn,mail", or say which is which with --column "HEADER=uid" --column "HEADER=cn"`,
    closest.row.line,
  );
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (const match of text.matchAll(new RegExp(lineEnd, "g"))) {
    if (starts.push(match.index + match[0].length) > maxLinesAboveHeader) break;
  }
  return starts;
}

function firstRecord(text: string, delimiter: string): string[] {
  try {
    return (parse(text, { ...lenient, delimiter, relax_quotes: true, to: 1 })[0] ?? []).map(tidy);
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

/**
 * People type quotes inside a cell without doubling them. That is safe to accept only while no cell
 * spans lines: otherwise an unclosed quote could swallow the users below it.
 */
function records(text: string, delimiter: string, firstLine: number): Row[] {
  const strict = attempt(text, { delimiter }, firstLine);
  if (strict.failedAt === undefined) return strict.rows;
  const relaxed = attempt(text, { delimiter, relax_quotes: true }, firstLine);
  const spanning = relaxed.rows.some(({ cells }) => cells.some((cell) => lineEnd.test(cell)));
  if (relaxed.failedAt === undefined && !spanning) return relaxed.rows;
  return refuse(
    'a quote is not closed, or is in the middle of a cell: put the whole cell in quotes, and write "" for a quote inside it',
    strict.failedAt,
  );
}

function attempt(text: string, options: Options, firstLine: number): { rows: Row[]; failedAt?: number } {
  const rows: Row[] = [];
  let line = firstLine;
  const keep = (cells: string[]): null => {
    rows.push({ line, cells });
    line += cells.join(" ").split(lineEnd).length;
    return null;
  };
  try {
    parse(text, { ...lenient, ...options, on_record: keep });
    return { rows };
  } catch (error) {
    if (error instanceof CsvError) return { rows, failedAt: line };
    throw error;
  }
}
