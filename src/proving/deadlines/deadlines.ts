// Timers by their deadlines. A plain search lets the timers of two regions fire in either order:
//
//   state A1 { after(10s) A2 {} }        state B1 { after(30s) B2 {} }
//
// This adds a zone to each situation, with a clock for each pending timer that it follows. If both start in one step,
// the zone says that B1's has exactly 20s more left than A1's. A timer fires only if it is due, and no other was due
// before it, so B1's cannot be next. Any time may pass between two steps, which covers an app that is suspended or dead.
//
// For a `within`, time never passes a timer's deadline, and one more clock counts down the time for the response.
import { itemAt } from "../../support/group.js";
import { SearchLimit, WORK } from "../budget.js";
import { DOOMED, PENDING, type Work } from "../stepping/layout.js";
import { Stepper } from "../stepping/stepper.js";
import { NOW, type Zone, constrained, covers, elapsed, restricted, withClock } from "./zone.js";

const RESPONSE = -2;
/** A new zone is compared with this many of the situation's earlier ones. */
const MOST_COMPARED = 32;
const MOST_BOUNDS = 2 ** 23;

export class Deadlines {
  private readonly zones: Zone[] = [];
  private readonly numbers = new Map<string, number>();
  /** By the rest of a situation, the first zones that it was found with. */
  private readonly earlier = new Map<string, number[]>();
  private readonly within: number | undefined;
  private size = 0;

  constructor(
    private readonly stepper: Stepper,
    private readonly followed: ReadonlySet<Work>,
  ) {
    this.within = stepper.obligation?.property.within;
  }

  mayFireNext(number: number, timer: Work): boolean {
    return this.atFiring(itemAt(this.zones, number), timer) !== undefined;
  }

  /** Whether the time for the response can run out here. */
  mayBeTooLate(number: number): boolean {
    const zone = itemAt(this.zones, number);
    return zone.clocks.includes(RESPONSE) && constrained(zone, RESPONSE, NOW, -1) !== undefined;
  }

  /** The zone from which a step begins, in which this timer may fire. */
  before(number: number, fired: Work | undefined): Zone {
    const zone = itemAt(this.zones, number);
    return (fired && this.atFiring(zone, fired)) ?? zone;
  }

  /** For the next version of the chart. `inherited` has its timers, each with the one here whose deadline it takes. */
  handedOn(number: number, inherited: ReadonlyMap<Work, Work>): Zone {
    const [zone, heirs] = [itemAt(this.zones, number), new Map([[NOW, NOW]])];
    for (const [heir, source] of inherited) heirs.set(source.position, heir.position);
    const kept = restricted(
      zone,
      zone.clocks.filter((clock) => heirs.has(clock)),
    );
    return { ...kept, clocks: kept.clocks.map((clock) => heirs.get(clock) ?? NOW) };
  }

  /** The number of the zone after the stepper's step. */
  after(before: Zone): number {
    const zone = this.afterWaiting(this.afterStep(before));
    this.stepper.setting.choices.budget.spend(WORK.zone * zone.clocks.length + zone.bounds.length);
    return this.numberFor(zone);
  }

  /** A situation that an earlier one covers needs no search of its own. */
  private numberFor(zone: Zone): number {
    const place = `${this.stepper.words.subarray(0, -1).join()} ${zone.clocks.join()}`;
    const earlier = this.earlier.get(place) ?? [];
    const covering = earlier.find((each) => covers(itemAt(this.zones, each), zone));
    if (covering !== undefined) return covering;
    const key = `${zone.clocks.join()} ${zone.bounds.join()}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.zones.push(zone) - 1);
    this.size += zone.bounds.length + place.length;
    if (this.size > MOST_BOUNDS) throw new SearchLimit("the orders of its timers fill its memory");
    const number = this.numbers.get(key) ?? 0;
    if (earlier.length < MOST_COMPARED) this.earlier.set(place, [...earlier, number]);
    return number;
  }

  private delayOf(clock: number): number | undefined {
    const { setting, layout } = this.stepper;
    return setting.timerOrder ? setting.timerOrder.delays[clock] : layout.work[clock]?.delay;
  }

  /** Of two timers that are due together, the one that started first fires first. Where both delays are constant, that is the earlier clock. */
  private atFiring(zone: Zone, timer: Work): Zone | undefined {
    const { position } = timer;
    if (!zone.clocks.includes(position)) return zone;
    let part: Zone | undefined = zone;
    for (const [index, other] of zone.clocks.entries()) {
      if (other === RESPONSE) continue;
      const isOlder =
        index < zone.clocks.indexOf(position) &&
        this.delayOf(position) !== undefined &&
        this.delayOf(other) !== undefined;
      part &&= constrained(part, position, other, isOlder ? -1 : 0);
    }
    return part;
  }

  private afterStep(before: Zone): Zone {
    const { agenda, layout, obligation, hasNewObligation } = this.stepper;
    const lastStart = new Map(agenda.started.map(({ work }, index) => [work, index]));
    const goesOn = (clock: number): boolean => {
      const timer = layout.work[clock];
      if (!timer) return clock === NOW || (obligation?.isOwed === true && !hasNewObligation);
      return agenda.stateOf(timer) === PENDING && !lastStart.has(timer);
    };
    let zone = restricted(before, before.clocks.filter(goesOn));
    for (const [index, { work, delay }] of agenda.started.entries()) {
      if (agenda.batchEnds.includes(index) && this.within === undefined) zone = elapsed(zone);
      if (
        this.followed.has(work) &&
        lastStart.get(work) === index &&
        agenda.stateOf(work) === PENDING
      )
        zone = withClock(zone, work.position, delay);
    }
    if (this.within !== undefined && obligation?.isOwed && hasNewObligation)
      zone = withClock(zone, RESPONSE, { low: this.within, high: this.within });
    return restricted(zone, this.inOrder(zone.clocks));
  }

  /** The longest constant delay comes first, and among equal ones the timer that started first. */
  private inOrder(clocks: readonly number[]): number[] {
    const isConstant = (clock: number): boolean => this.delayOf(clock) !== undefined;
    return [
      NOW,
      ...clocks.filter(isConstant).sort((a, b) => (this.delayOf(b) ?? 0) - (this.delayOf(a) ?? 0)),
      ...clocks.filter((clock) => clock !== NOW && !isConstant(clock)).sort((a, b) => a - b),
    ];
  }

  private afterWaiting(before: Zone): Zone {
    // The failure of a task that lacks an argument is already in the queue.
    const { work, agenda } = this.stepper;
    if (this.within !== undefined && work.some((each) => agenda.stateOf(each) === DOOMED))
      return before;
    let zone = elapsed(before);
    for (const clock of this.within === undefined ? [] : zone.clocks)
      if (clock !== RESPONSE) zone = constrained(zone, NOW, clock, 0) ?? zone;
    return zone;
  }
}
