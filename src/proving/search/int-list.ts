/** A list of 32-bit Ints that grows. `items` is replaced when it does. */
export class IntList {
  items = new Int32Array(1024);
  length = 0;

  at(index: number): number {
    return this.items[index] ?? 0;
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }
}
