// What an iOS target needs before a chart's Swift compiles.

/** The first iOS with Observation. For an older one, a chart's Swift uses Combine. */
export const IOS_WITH_OBSERVATION = 17;
export const LEAST_IOS = 15;

type Versions = readonly (string | undefined)[];

/** `versions` are the deployment targets that the build files give. Without any, the result is infinite. */
function oldestOf(versions: Versions): number {
  return Math.min(...versions.map((text) => parseInt(text ?? "")).filter(Number.isFinite));
}

export function lacksObservation(versions: Versions): boolean {
  return oldestOf(versions) < IOS_WITH_OBSERVATION;
}

export function stepsForIos(versions: Versions): string[] {
  const oldest = oldestOf(versions);
  return oldest < LEAST_IOS
    ? [
        `Raise the deployment target from iOS ${oldest} to ${LEAST_IOS}, which is the least that charts need.`,
      ]
    : [];
}

export const MAKE_PUBLIC = "Add `%access public` to each chart that code outside that target uses.";
