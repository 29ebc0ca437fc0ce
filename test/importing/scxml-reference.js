// The algorithm of SCXML's Appendix D, on the trees of random-tree.js. It shares nothing with Whip.
import { ancestorsOf, isHistory, isInside } from "../chart/random-tree.js";

export class Scxml {
  active = new Set();
  records = new Map();
  queue = [];
  isFinished = false;
  /** The events that it has sent itself, each with its `id` and its `deadline`. */
  sent = [];
  now = 0;

  /** A state has `entry` and `exit`, and a transition `holds` and `action`. Each is given this object. */
  constructor(all, data) {
    Object.assign(this, { all, data });
    this.take([{ source: all[0], targets: this.initialOf(all[0]), isInternal: true }]);
    this.settle();
  }

  get leaves() {
    return this.all.filter((state) => this.active.has(state) && state.children.length === 0);
  }

  send(event) {
    if (this.isFinished) return;
    this.take(this.select(event));
    this.settle();
  }

  wait(milliseconds) {
    const until = this.now + milliseconds;
    const next = () =>
      this.sent
        .filter(({ deadline }) => deadline <= until)
        .sort((a, b) => a.deadline - b.deadline)[0];
    for (let due; (due = next());) {
      [this.sent, this.now] = [this.sent.filter((each) => each !== due), due.deadline];
      this.send(due.event);
    }
    this.now = until;
  }

  initialOf = (state) => state.initial ?? [state.children[0]];

  effective = (targets) =>
    targets.flatMap((each) =>
      isHistory(each) ? (this.records.get(each) ?? this.effective(each.initial)) : each,
    );

  settle() {
    while (!this.isFinished) {
      const eventless = this.select(undefined);
      if (eventless.length === 0 && this.queue.length === 0) return;
      this.take(eventless.length > 0 ? eventless : this.select(this.queue.shift()));
    }
    for (const state of this.leaves) state.exit(this);
  }

  select(event) {
    const matches = ({ descriptors }) =>
      event === undefined
        ? descriptors.length === 0
        : descriptors.some(
            (each) => each === "*" || `${event}.`.startsWith(`${each.replace(/\.\*$/, "")}.`),
          );
    const enabled = this.leaves.flatMap(
      (leaf) =>
        [leaf, ...ancestorsOf(leaf)]
          .flatMap(({ transitions }) => transitions)
          .find((each) => matches(each) && each.holds(this)) ?? [],
    );
    let kept = [];
    for (const next of new Set(enabled)) {
      const rivals = kept.filter((other) =>
        this.exitSet([other]).some((state) => this.exitSet([next]).includes(state)),
      );
      if (rivals.every(({ source }) => isInside(next.source, source)))
        kept = [...kept.filter((each) => !rivals.includes(each)), next];
    }
    return kept;
  }

  domainOf({ source, targets, isInternal }) {
    const holdsAll = (state) =>
      state.kind === "state" && this.effective(targets).every((each) => isInside(each, state));
    return [...(isInternal ? [source] : []), ...ancestorsOf(source)].find(holdsAll);
  }

  exitSet(transitions) {
    const domains = transitions
      .filter(({ targets }) => targets.length > 0)
      .map((each) => this.domainOf(each));
    return this.all.filter(
      (state) => this.active.has(state) && domains.some((domain) => isInside(state, domain)),
    );
  }

  take(transitions) {
    const left = this.exitSet(transitions).reverse();
    for (const history of this.all.filter((each) => isHistory(each) && left.includes(each.parent)))
      this.records.set(
        history,
        history.kind === "history"
          ? history.parent.children.filter((each) => this.active.has(each))
          : this.leaves.filter((each) => isInside(each, history.parent)),
      );
    for (const state of left) (state.exit(this), this.active.delete(state));
    for (const { action } of transitions) action?.(this);
    const entered = this.entrySet(transitions);
    for (const state of this.all.filter((each) => entered.has(each))) {
      this.active.add(state);
      state.entry(this);
      if (state.kind === "final") this.complete(state.parent);
    }
  }

  complete(state) {
    const isDone = ({ kind, children }) =>
      kind === "parallel"
        ? children.every(isDone)
        : children.some((each) => each.kind === "final" && this.active.has(each));
    if (!state.parent) return void (this.isFinished = true);
    this.queue.push(`done.state.${state.name}`);
    if (state.parent.kind === "parallel" && isDone(state.parent))
      this.queue.push(`done.state.${state.parent.name}`);
  }

  entrySet(transitions) {
    const entered = new Set();
    const addRegions = (state) => {
      for (const region of state.kind === "parallel" ? state.children : [])
        if (![...entered].some((each) => isInside(each, region))) addDown(region);
    };
    const addUp = (state, outer) => {
      for (const each of ancestorsOf(state).filter((one) => isInside(one, outer)))
        (entered.add(each), addRegions(each));
    };
    const addAll = (targets, outer) => (
      targets.forEach(addDown),
      targets.forEach((each) => addUp(each, outer))
    );
    const addDown = (state) => {
      if (isHistory(state)) return addAll(this.records.get(state) ?? state.initial, state.parent);
      entered.add(state);
      if (state.kind === "state" && state.children.length > 0) addAll(this.initialOf(state), state);
      addRegions(state);
    };
    for (const transition of transitions) {
      transition.targets.forEach(addDown);
      for (const state of this.effective(transition.targets))
        addUp(state, this.domainOf(transition));
    }
    return entered;
  }
}
