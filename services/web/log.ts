import { destination, type Logger, type LoggerOptions, pino } from "pino";

export type Log = Logger;

/** One JSON line per event on standard output, where `sso-lab logs` finds it. */
export function openLog(name: string, level: string = process.env.LOG_LEVEL ?? "info"): Log {
  const options: LoggerOptions = {
    level,
    base: { name },
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  };
  // Handing a line to another thread costs more than writing it.
  return pino(options, destination({ sync: true }));
}
