// What an iOS target needs before a chart's Swift compiles.

/** The first iOS with Observation, which a chart's Swift uses. */
export const LEAST_IOS = 17;

/** `versions` are the deployment targets that the build files give. None of them is no reason to say anything. */
export function stepsForIos(versions: readonly (string | undefined)[]): string[] {
  const oldest = Math.min(...versions.map((text) => parseInt(text ?? "")).filter(Number.isFinite));
  return oldest < LEAST_IOS
    ? [`Raise the deployment target from iOS ${oldest} to ${LEAST_IOS}, as charts use Observation.`]
    : [];
}

export const MAKE_PUBLIC = "Add `%access public` to each chart that code outside that target uses.";
