import { literal } from "./literal.ts";
import { binFile } from "./package-root.ts";

/** The parts of a deployment that Terraform hands to `sso-lab provision`. */
export type Task = "prepare" | "create" | "remove" | "settle" | "release";

export interface Provisioner {
  readonly type: "local-exec";
  readonly when: "create" | "destroy";
  readonly interpreter: string[];
  readonly command: Task;
}

/** With an interpreter there is no shell, so a path with spaces or quotes needs no care. */
export function provisioner(task: Task, stateFolder: string, resource: string = "lab"): Provisioner {
  return {
    type: "local-exec",
    when: task === "remove" || task === "release" ? "destroy" : "create",
    interpreter: [process.execPath, binFile, "provision", stateFolder, resource].map(literal),
    command: task,
  };
}
