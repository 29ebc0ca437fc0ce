export const CHART = `%chart Shop
enum Size { small, large }
record Line { sku: String, size: Size }
// How often it was *tried*.
var tries: Int = 0
var lines: List<Line> = []
var last: Line? = nil
query isOpen(): Bool
action show(text: String)
task load(): Line

state Idle {
    add(line: Line) [isOpen()] Busy { lines += [line] }
}
state Busy {
    Run load()
    load.done(line: Line) Idle { last = line }
    load.failed Idle { tries += 1 }
    state Inner {}
}
`;

export const CLASSIC = `%class Till
%start Main::Cart
%enum Screen { cart, paid }
%map Main
%%
Cart Entry { show(Screen.cart) } {
    pay(sum: Int) [sum > 0] push(Card::Wait) { show(Screen.paid) }
    paid Done {}
}
Done {}
%%
%map Card
%%
Wait { ok pop(paid) {} }
Done {}
%%
`;

/** As Windows saves it, with a character beyond the BMP in front of each line's code. */
export const awkward = (text) =>
  `\uFEFF${text.replace(/^(?= {4}|var)/gm, "/* 😀 */ ").replaceAll("\n", "\r\n")}`;
