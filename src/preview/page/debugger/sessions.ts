// Each source's session. Its runs outlive an error, the file's removal, and a reload of the tab.
import { type Bundle, readBundle } from "../../../compiler/bundle.js";
import type { Run } from "../../../proving/debugging/timeline.js";
import { ChartSession } from "./chart-session.js";
import { ClassicSession } from "./classic-session.js";

export type AnySession = ChartSession | ClassicSession;

/** The number is the version of what is stored. */
const STORED = "whip-runs-1";

interface Stored {
  readonly runs?: Run[];
  readonly index?: number;
}

export class Sessions {
  /** By project, kind and source. */
  private readonly sessions = new Map<string, AnySession>();
  private readonly read = new WeakMap<Bundle, AnySession | undefined>();

  constructor() {
    addEventListener("pagehide", () => this.store());
    document.addEventListener("visibilitychange", () => document.hidden && this.store());
  }

  /** A text is parsed when its machine is first shown. Undefined for one that has no states. */
  async of(project: string, name: string, bundle: Bundle): Promise<AnySession | undefined> {
    if (this.read.has(bundle)) return this.read.get(bundle);
    const { machine } = await readBundle(bundle);
    const key = [STORED, project, machine?.origin, name].join(" ");
    let session = this.sessions.get(key);
    if (!machine || (machine.origin === "chart" && machine.isTypes)) session = undefined;
    else if (machine.origin === "chart" && session instanceof ChartSession) session.adopt(machine);
    else if (machine.origin !== "chart" && session instanceof ClassicSession)
      session.adopt(machine);
    else {
      const { runs, index } = stored(key);
      session =
        machine.origin === "chart"
          ? new ChartSession(machine, runs, index)
          : new ClassicSession(machine, runs, index);
      this.sessions.set(key, session);
    }
    this.read.set(bundle, session);
    return session;
  }

  private store(): void {
    for (const [key, { timeline }] of this.sessions)
      try {
        sessionStorage.setItem(
          key,
          JSON.stringify({ runs: timeline.runs, index: timeline.index } satisfies Stored),
        );
      } catch {
        // The storage is full or forbidden. The runs stay for as long as the page does.
      }
  }
}

function stored(key: string): Stored {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "{}") as Stored;
  } catch {
    return {};
  }
}
