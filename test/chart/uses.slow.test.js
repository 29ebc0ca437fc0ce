// What random charts do not reach: other packages, the app's own types, a used chart, inputs, names that meet, stubs and fakes.
import { LANGUAGES, generate, newSwift, swift } from "../support/languages.js";
import { mustWhip } from "../support/run.js";
import { scratch, write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";

const SOURCES = {
  "Money.sm": `// Sums of money.
%types Money
%package shop.money
%access public
%import kotlin java.math.BigDecimal
%import java java.math.BigDecimal
%import ts Stats "node:fs"
%import python Decimal "decimal"
type Amount swift "Decimal" kotlin "BigDecimal" java "BigDecimal" ts "Stats" python "Decimal"
enum Currency { euro, yen }
record Price { amount: Amount, currency: Currency }
`,
  // Its types have names that a chart keeps for itself, and its own name is one of a chart's private types.
  "common/Engine.sm": `%types Engine
%package shop.common
%access public
%use "../Money.sm"
enum State { open, closed }
record Event { phase: State, tags: List<String>, weight: Double? }
record Line { price: Price, count: Int }
record Item { sku: String }
func total(lines: List<Line>): Int = lines.sum(line => line.count)
func first(lines: List<Line>): Price? = lines.first?.price
func sample(): Item = Item("a").with(sku: "b")
`,
  "Empty.sm": "%types Empty\nconst most = 3\n",
  "Search.sm": `%chart Search
%package shop.search
%access public
enum Order { newest, cheapest }
record Query { text: String, order: Order }
func blank(): Query = Query("", Order.newest)
state Idle {}
`,
  "Saved.sm": `%types Saved
%package shop.search
%access public
%use "Search.sm"
record Bookmark { query: Query }
`,
  // A child's code names the app's types and its own reasons, and its inputs have no value to begin with.
  "Quote.sm": `%chart Quote(unsaved price: Price, order: Order, object: Int): Price
%package shop.money
%access public
%use "Money.sm"
%use "Search.sm"
enum Refusal { late, closed }
unsaved var best: Price = price.with(currency: Currency.yen)
var result: Int = object + 1
query isOpen(): Bool
stream offers(order: Order): Price fails Refusal
child search: Search
func currency(): Currency = best.currency
parallel Asking {
  Run offers(order)
  Run search()
  offers.item(offer: Price) [isOpen()] nil { best = offer }
  offers.failed(why: Refusal?) [why != nil] Taken {}
  search.failed nil {}
  take(price2: Price) Taken { best = price2 }
  state Left { done nil {} }
  state Right { state Near {} }
}
final Taken(best) {}
test "t" { given price = Price(any, Currency.yen) given order = Order.newest given object = 1 preview "2 offers" }
`,
  "Confirm.sm": `%chart Confirm(text: String?): Bool?
%package shop.cart
%access public
query isOpen(): Bool
[isOpen()] Yes {}
state Waiting {}
final Yes(text?.isEmpty) {}
`,
  "Alone.sm": "%chart Alone(count: Int)\nvar twice: Int = count * 2\nstate Idle {}\n",
  "Cart.sm": `%chart Cart
%package shop.cart
%access public
%use "common/Engine.sm"
%use "Empty.sm"
%use "Search.sm"
%use "Quote.sm"
%use "Confirm.sm"
child quote: Quote
child confirm: Confirm
query isOpen(): Bool
record Item { id: Int }
unsaved var lines: List<Line> = []
var own: Item = Item(most)
var last: Query = blank()
var log: List<Event> = []
var sku: String = ""
query find(line: Line): Event
task send(events: List<Event>): State fails Event
func count(): Int = total(lines)
state Open {
  Run quote(first(lines), last.order, if (isOpen()) 1 else 2)
  Run confirm(sku)
  quote.done [quote?.currency() == nil && in(quote.Left)] nil { raise quote.done }
  quote.failed nil {}
  confirm.done(isSure: Bool?) [isSure == true] nil {}
  confirm.failed nil {}
  Run send(log.unique(each => each))
  send.failed(why: Event?) nil { if (let event = why) { log += [event] } }
  engine(line: Line, query: Query) [first(lines) == nil] nil {
    lines += [line.with(count: 1)]; last = query; log += [find(line)];
    own = own.with(id: 2); sku = sample().with(sku: sku).sku
  }
}
`,
};

async function generated(t, language) {
  const folder = scratch(t, SOURCES);
  // The used files come with it.
  await generate(language, folder, {
    "Cart.sm": SOURCES["Cart.sm"],
    "Saved.sm": SOURCES["Saved.sm"],
    "Alone.sm": SOURCES["Alone.sm"],
  });
  if (/swift|kotlin/.test(language.name))
    await mustWhip(folder, `--format=${language.name}-fakes`, "Cart.sm");
  return write(folder, {
    [`CartHost${language.extension}`]: await mustWhip(folder, "stub", language.name, "Cart.sm"),
  });
}

for (const language of LANGUAGES)
  testWith(...language.needs)(
    `${language.name}: charts compile with the files that they use`,
    async (t) => {
      const folder = await generated(t, language);
      if (language === swift) await t.notThrowsAsync(swift.check(folder));
      else await t.notThrowsAsync(language.build(folder));
    },
  );

testWith(...newSwift.needs)(
  "shared types are values anywhere, where the main actor is the default",
  async (t) => {
    const folder = write(await generated(t, newSwift), {
      "Use.swift": `nonisolated func kinds(_ all: [Engine.Event]) throws -> Set<Engine.Event> {
  if all.isEmpty { throw Engine.State.closed }
  return Set(all + [Engine.Event(phase: .open, tags: [], weight: nil)])
}`,
    });
    await t.notThrowsAsync(newSwift.check(folder, "6", "-default-isolation", "MainActor"));
  },
);
