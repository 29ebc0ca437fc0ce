export async function main(command: string): Promise<void> {
  await (command === "whip" ? import("./whip.js") : import("./state-machine-generator.js"));
}
