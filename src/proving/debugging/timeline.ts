// The runs of one machine, and a place in one of them. A run is kept as text, and played again after each edit, so a move
// that no longer fits waits until it does. Nothing here shortens a run: going another way starts a new one.
import type { TraceLine } from "../../model/simulation.js";
import type { Move } from "../results.js";

/** One step of a run, as it is shown. A move makes several where it fires several timers. */
export interface Frame {
  readonly title: string;
  readonly lines: readonly TraceLine[];
  readonly states: readonly string[];
  /** What each query and input last answered. */
  readonly answers: Readonly<Record<string, string>>;
  /** How many of the run's moves lead here. */
  readonly moves: number;
  /** In place of the last of those, where that goes on past this frame. */
  readonly partOfMove?: Move;
  /** By the title of the `always` that is false here, or under "" for any other fault: a sentence on it. */
  readonly faults: ReadonlyMap<string, string>;
}

export interface Run {
  readonly title: string;
  readonly moves: readonly Move[];
  /** A production trace, in place of moves. */
  readonly trace?: string;
  /** What a test or a search found with it. An `always` names its title, and a test has `null` for any. */
  readonly finding?: { readonly message: string; readonly always?: string | null };
  /** The frame that is shown. Without it, that is the fault, or else the last. */
  readonly position?: number;
  /** A person made it, and may add to it. */
  readonly isByHand?: boolean;
}

export interface Player<Own extends Frame> {
  readonly frames: readonly Own[];
  /** Gives what is wrong, if the move does not fit. The player then takes no more. */
  play(move: Move): string | undefined;
}

/** One version of a machine. */
export interface Playable<Own extends Frame> {
  newPlayer(): Player<Own>;
  follow?(trace: string): { readonly frames: readonly Own[]; readonly misfit?: string };
  /** The moves that do what the trace's first steps do, or else why there are none. */
  movesAlong?(trace: string, steps: number): readonly Move[] | string;
}

interface Played<Own extends Frame> {
  readonly frames: readonly Own[];
  readonly player?: Player<Own>;
  /** Why the run stops short. */
  readonly misfit?: string;
}

export class Timeline<Own extends Frame = Frame> {
  private played: Played<Own>;
  /** The runs whose findings are of this version. */
  private readonly fresh = new WeakSet<object>();

  /** `index` picks the run that is shown. */
  constructor(
    private machine: Playable<Own>,
    readonly runs: Run[] = [],
    public index = runs.length - 1,
  ) {
    if (runs.length === 0) this.index = runs.push(this.byHand([{ answers: {} }])) - 1;
    this.played = this.play(this.run);
  }

  get run(): Run {
    return this.runs[this.index] as Run;
  }

  get frames(): readonly Own[] {
    return this.played.frames;
  }

  get misfit(): string | undefined {
    return this.played.misfit;
  }

  get position(): number {
    return Math.min(this.run.position ?? this.faultPosition ?? Infinity, this.frames.length - 1);
  }

  get frame(): Own | undefined {
    return this.frames[this.position];
  }

  /** The frame that shows what was found. */
  get faultPosition(): number | undefined {
    const [{ finding, trace }, { frames }] = [this.run, this];
    if (!finding && trace === undefined) return undefined;
    const { always = null } = finding ?? {};
    const own = frames.findIndex(({ faults }) =>
      always === null ? faults.size > 0 : faults.has(always),
    );
    if (own >= 0 && finding?.always !== undefined) return own;
    if (!finding) return own >= 0 ? own : undefined;
    return frames.length - 1;
  }

  /** The sentences on what is wrong in the frame that is shown. */
  get faults(): string[] {
    const [{ finding }, own] = [this.run, [...(this.frame?.faults.values() ?? [])]];
    if (
      !finding ||
      this.position !== this.faultPosition ||
      (own.length > 0 && finding.always !== undefined)
    )
      return own;
    return [
      `${this.fresh.has(finding) ? "" : "Before the source changed: "}${finding.message}`,
      ...own,
    ];
  }

  /** After a save. */
  adopt(machine: Playable<Own>): void {
    for (const { finding } of this.runs) if (finding) this.fresh.delete(finding);
    this.machine = machine;
    this.choose(this.index);
  }

  choose(index: number): void {
    this.index = index;
    this.played = this.play(this.run);
  }

  jump(position: number): void {
    const [wanted, last] = [Math.max(position, 0), this.frames.length - 1];
    const staysAtEnd = wanted >= last && this.run.isByHand === true;
    this.runs[this.index] = {
      ...this.run,
      position: staysAtEnd ? undefined : Math.min(wanted, last),
    };
  }

  /** A run that is there already is shown again. */
  open(run: Run): void {
    const keyOf = ({ title, moves, trace }: Run): string => JSON.stringify([title, moves, trace]);
    const known = this.runs.findIndex(
      (each) => each.title === run.title && keyOf(each) === keyOf(run),
    );
    const index = known < 0 ? this.runs.length : known;
    this.runs[index] = run;
    if (run.finding) this.fresh.add(run.finding);
    this.choose(index);
  }

  /** Starts the machine anew. */
  begin(answers: Move["answers"]): void {
    const { isByHand, moves } = this.run;
    this.open(
      isByHand && moves.length === 1
        ? { ...this.run, moves: [{ answers }] }
        : this.byHand([{ answers }]),
    );
  }

  /** Goes on from the frame that is shown. Gives what is wrong with the move, and then changes nothing. */
  send(move: Move): string | undefined {
    const [{ run, position }, { frames, player, misfit }] = [this, this.played];
    if (player && run.isByHand && misfit === undefined && position === frames.length - 1) {
      const refusal = player.play(move);
      if (refusal === undefined)
        this.runs[this.index] = { ...run, moves: [...run.moves, move], position: undefined };
      else this.choose(this.index);
      return refusal;
    }
    const before = this.movesSoFar();
    if (typeof before === "string") return before;
    const branch = this.byHand(
      [...before, move],
      `, from step ${position} of ${run.title.replace(/^(Run \d+), .*/s, "$1")}`,
    );
    const played = this.play(branch);
    if (played.misfit === undefined)
      [this.index, this.played] = [this.runs.push(branch) - 1, played];
    return played.misfit;
  }

  private movesSoFar(): readonly Move[] | string {
    const [{ moves, trace }, { moves: count = 0, partOfMove } = {}] = [this.run, this.frame];
    if (trace !== undefined) return this.machine.movesAlong?.(trace, count) ?? [];
    return partOfMove ? [...moves.slice(0, count - 1), partOfMove] : moves.slice(0, count);
  }

  private byHand(moves: readonly Move[], origin = ""): Run {
    const number = this.runs.filter(({ isByHand }) => isByHand).length + 1;
    return { title: `Run ${number}${origin}`, moves, isByHand: true };
  }

  private play({ moves, trace }: Run): Played<Own> {
    if (trace !== undefined && this.machine.follow) return this.machine.follow(trace);
    const player = this.machine.newPlayer();
    for (const move of moves) {
      const reason = player.play(move);
      if (reason !== undefined)
        return {
          frames: player.frames,
          player,
          misfit: `${move.input ?? "The start"} does not fit. ${reason}`,
        };
    }
    return { frames: player.frames, player };
  }
}
