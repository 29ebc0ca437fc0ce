// Small flows of the kinds that apps have. Each property's title begins with its verdict, which was worked out by reasoning.
// A title that begins with "true" or "false" is for a property that Whip cannot decide.

export const FLOWS = {
  "a pager": `
var page: Int = 0
var pages: Int = 1
state Reading {
    load(count: Int) [count > 0] nil { pages = count; page = page.min(count - 1) }
    next [page + 1 < pages] nil { page += 1 }
    previous [page > 0] nil { page -= 1 }
}
always "proved: the page exists" [page >= 0 && page < pages]
always "broken: there is always a next page" [page + 1 < pages]`,

  "a pager that forgets to move back": `
var page: Int = 0
var pages: Int = 1
state Reading {
    load(count: Int) [count > 0] nil { pages = count }
    next [page + 1 < pages] nil { page += 1 }
}
always "broken: the page exists" [page < pages]`,

  "a wallet": `
var balance: Long = 0
var held: Long = 0
state Open {
    topUp(cents: Long) [cents > 0] nil { balance += cents }
    hold(cents: Long) [cents > 0 && cents <= balance - held] nil { held += cents }
    capture nil { balance -= held; held = 0 }
    release nil { held = 0 }
}
always "proved: it is never overdrawn" [balance >= 0]
always "proved: a hold is covered" [held <= balance]
always "broken: something is always free" [held < balance || balance == 0]`,

  "a sum that saturates in a guard": `
var used: Int = 0
var quota: Int = 0
var isShort: Bool = false
state Idle { begin(most: Int) [most >= 0] Busy { quota = most; used = 0 } }
state Busy { take(n: Int) [n > 0 && used + n <= quota] nil { isShort = quota - used < n; used += n } }
always "proved: the count stays within the quota" [used <= quota]
always "broken: no more is given than is left" [!isShort]`,

  "a discount": `
var total: Int = 0
var off: Int = 0
state Basket { price(cents: Int) [cents >= 0] nil { total = cents; off = cents / 10 } }
always "proved: it is at most the total" [off >= 0 && off <= total]
always "broken: it is below the total" [off < total]`,

  "a refund of a negative amount": `
var part: Int = 0
var rest: Int = 0
state Basket { split(cents: Int) nil { part = cents / 3; rest = cents % 3 } }
always "proved: the rest is small" [rest > -3 && rest < 3]
always "broken: the rest is never negative" [rest >= 0]`,

  "a basket in two parts": `
var food: Int = 0
var drinks: Int = 0
var total: Int = 0
state Basket {
    eat(c: Int) [c > 0 && c <= 100000 - total] nil { food += c; total += c }
    drink(c: Int) [c > 0 && c <= 100000 - total] nil { drinks += c; total += c }
    dropDrinks nil { total -= drinks; drinks = 0 }
}
always "proved: the parts add up" [food + drinks == total && food >= 0 && drinks >= 0]`,

  "an upload": `
var size: Long = 0
var sent: Long = 0
stream upload(): Long
state Idle { pick(bytes: Long) [bytes > 0] Sending { size = bytes; sent = 0 } }
state Sending {
    Run upload()
    upload.item(bytes: Long) [bytes > 0] nil { sent = (sent + bytes).min(size) }
    upload.done Idle {}
    upload.failed Idle {}
}
always "proved: progress is at most whole" [sent >= 0 && sent <= size]
whenever "broken: a stream may go quiet" [in(Sending)] then [in(Idle)]`,

  "a stream with a time-out": `
stream listen(): String
state Idle { open Listening {} }
state Listening {
    Run listen()
    listen.item reenter(Listening) {}
    listen.done Idle {}
    listen.failed Idle {}
    after(10s) Idle {}
}
whenever "proved: silence ends it" [in(Listening)] then [in(Idle)]
whenever "broken: it ends in a minute" [in(Listening)] then [in(Idle)] within 1min`,

  "a volume": `
var level: Double = 0.5
var last: Double = 0.5
state On {
    set(to: Double) [to >= 0 && to <= 1] nil { level = to }
    nudge(to: Double) [!(to < 0) && !(to > 1)] nil { last = to }
    keep nil { last = level }
}
always "proved: the level is a share" [level >= 0 && level <= 1]
always "broken: so is the last one, but for NaN" [last >= 0 && last <= 1]`,

  "a copy of NaN": `
var shown: Double = 0
var charged: Double = 0
state Open { quote(price: Double) nil { shown = price; charged = shown } }
always "broken: the two are equal" [shown == charged]`,

  "a PIN pad": `
var code: String = ""
task check(code: String): Bool
state Typing {
    press(digit: String) [digit.count == 1] nil { code += digit }
    erase nil { code = code.take(code.count - 1) }
    [code.count >= 6] Checking {}
}
state Checking {
    Run check(code)
    check.done Typing { code = "" }
    check.failed Typing { code = "" }
}
always "proved: only whole codes are checked" [!in(Checking) || code.count == 6]
always "proved: the pad has room" [!in(Typing) || code.count < 6]`,

  "a form": `
var email: String = ""
var confirmed: String = ""
func isAddress(text: String): Bool = text.contains("@") || text.endsWith(".test")
state Editing { submit(text: String) [isAddress(text)] Confirming { email = text } }
state Confirming {
    change(text: String) Editing { email = text }
    confirm Sent { confirmed = email }
}
state Sent { rename(text: String) nil { email = text } }
always "proved: only an address is confirmed" [!in(Confirming) || isAddress(email)]
always "proved: it stays one" [!in(Sent) || isAddress(confirmed)]
always "broken: it is the one that is shown" [!in(Sent) || confirmed == email]`,

  "a repeated password": `
var first: String = ""
var second: String = ""
state One { enter(text: String) Two { first = text } }
state Two { enter(text: String) [text == first] Done { second = text } }
final Done {}
always "proved: both are the same" [!in(Done) || first == second]`,

  "a password that nobody compares": `
var first: String = ""
var second: String = ""
state One { enter(text: String) [text != ""] Two { first = text } }
state Two { enter(text: String) [text != ""] Three { second = text } }
state Three { confirm Done {} }
final Done {}
always "broken: both are the same" [!in(Done) || first.count == second.count]`,

  "a selection in a list": `
var items: List<String> = []
var index: Int = 0
state Empty { load(all: List<String>) [!all.isEmpty] Shown { items = all; index = 0 } }
state Shown {
    down [index + 1 < items.count] nil { index += 1 }
    up [index > 0] nil { index -= 1 }
    remove(text: String) nil { items = items.filter(each => each != text); index = index.min(items.count - 1).max(0) }
    [items.isEmpty] Empty {}
}
always "proved: an item is selected" [!in(Shown) || items.at(index) != nil]`,

  "recent searches": `
var recent: List<String> = []
var liked: List<Int> = []
state Open {
    search(text: String) nil { recent = ([text] + recent).unique(each => each).take(10) }
    like(id: Int) nil { liked += [id] }
}
always "proved: at most ten are kept" [recent.count <= 10]
always "broken: nothing is liked twice" [liked.unique(each => each).count == liked.count]
always "true: none is kept twice" [recent.unique(each => each).count == recent.count]`,

  "an outbox": `
var outbox: List<String> = []
task post(text: String)
write(text: String) nil { outbox += [text] }
state Idle { [!outbox.isEmpty] Sending {} }
state Sending {
    Run post(outbox.first)
    post.done Idle { outbox = outbox.drop(1) }
    post.failed Idle { outbox = outbox.drop(1) }
}
whenever "proved: it empties" [!outbox.isEmpty] then [outbox.isEmpty]`,

  "retries up to the host's limit": `
var tries: Int = 0
var most: Int = 0
task fetch()
state Idle { go(limit: Int) Fetching { most = limit; tries = 0 } }
state Fetching {
    Run fetch()
    fetch.done Idle {}
    fetch.failed [tries < most] reenter(Fetching) { tries += 1 }
    fetch.failed Idle {}
}
whenever "proved: it gives up" [in(Fetching)] then [in(Idle)]
whenever "broken: it does so in time" [in(Fetching)] then [in(Idle)] within 1h`,

  "retries whose count is reset": `
var tries: Int = 0
task fetch()
state Idle { go Fetching {} }
state Fetching {
    Run fetch()
    fetch.done Idle {}
    fetch.failed [tries < 3] reenter(Fetching) { tries += 1 }
    fetch.failed Resting {}
}
state Resting { after(1min) Fetching { tries = 0 } }
whenever "broken: it gives up" [in(Fetching)] then [in(Idle)]
whenever "proved: it rests" [in(Fetching)] then [!in(Fetching)]`,

  "a count that goes down and up again": `
var left: Int = 0
task step()
state Idle { go(n: Int) [n > 0 && n < 100] Down { left = n } }
state Down { Run step()  step.done [left > 0] Up { left -= 1 }  step.done Idle {}  step.failed Idle {} }
state Up { Run step()  step.done Down { left += 1 }  step.failed Idle {} }
whenever "broken: it ends" [in(Down)] then [in(Idle)]`,

  "retries that count up to the end of an Int": `
var tries: Int = 0
task fetch()
state Idle { go(from: Int) Fetching { tries = from } }
state Fetching {
    Run fetch()
    fetch.done Idle {}
    fetch.failed [tries > 0] reenter(Fetching) { tries += 1 }
    fetch.failed Idle {}
}
whenever "broken: it gives up" [in(Fetching)] then [in(Idle)]`,

  "retries under one time-out": `
task fetch()
state Idle { go Busy {} }
state Busy {
    after(30s) Idle {}
    state Fetching { Run fetch()  fetch.done Idle {}  fetch.failed reenter(Fetching) {} }
}
whenever "proved: it ends" [in(Busy)] then [in(Idle)]
whenever "proved: just in time" [in(Busy)] then [in(Idle)] within 30s
whenever "broken: a moment sooner" [in(Busy)] then [in(Idle)] within 29999ms`,

  "a pause that doubles": `
var pause: Int = 1
task connect()
state Offline { go Trying { pause = 1 } }
state Busy {
    state Trying { Run connect()  connect.done Offline {}  connect.failed Waiting {}  after(5s) Waiting {} }
    state Waiting { [pause > 4] Offline {}  after(pause s) Trying { pause = pause * 2 } }
}
whenever "proved: four tries and three pauses" [in(Busy)] then [in(Offline)] within 27s
whenever "broken: less than that" [in(Busy)] then [in(Offline)] within 26s`,

  "a toast that the user can keep up": `
state Hidden { show Shown {} }
state Shown { touch reenter(Shown) {}  after(3s) Hidden {} }
whenever "proved: it goes when left alone" [in(Shown)] then [in(Hidden)]
whenever "broken: it goes soon" [in(Shown)] then [in(Hidden)] within 10s`,

  "a flow that ends while something is owed": `
var isSaved: Bool = true
state Editing { type nil { isSaved = false }  after(1s) reenter(Editing) { isSaved = true }  close Closed {} }
final Closed {}
whenever "broken: it is saved" [!isSaved] then [isSaved]
whenever "broken: it is saved soon" [!isSaved] then [isSaved] within 1s
whenever "proved: it is saved or closed" [!isSaved] then [isSaved || in(Closed)] within 1s`,

  "an obligation that a restart must not lose": `
unsaved var isArmed: Bool = false
state Idle { go Waiting { isArmed = true } }
state Waiting { after(1s) [isArmed] Idle {} }
whenever "broken: it comes back" [in(Waiting) && isArmed] then [in(Idle)]`,

  "timers that start each other with no delay": `
state Idle { go Spinning {} }
state Spinning { after(0s) reenter(Spinning) {} }
whenever "false: it ends in time" [in(Spinning)] then [in(Idle)] within 1s`,

  "a warning before a log-out": `
state Out { signIn Session {} }
parallel Session {
    touch reenter(Session) {}
    state Banner { state Quiet { after(4min) Warning {} }  state Warning {} }
    state Access { state Valid { after(5min) Ended {} }  state Ended {} }
    state Sync { state Early { after(1min) Middle {} }  state Middle { after(2min) Synced {} }  state Synced {} }
}
always "proved: the warning comes first" [!in(Ended) || in(Warning)]
always "broken: a suspended app syncs first" [!in(Warning) || in(Synced)]
whenever "proved: a running app does" [in(Session)] then [in(Synced) || !in(Warning)] within 0s`,

  "two timers that are due together": `
state Idle { go Both {} }
parallel Both {
    state A { state A1 { after(1s) A2 {} }  state A2 {} }
    state B { state B1 { after(1s) B2 {} }  state B2 {} }
}
always "proved: the first written fires first" [!in(B2) || in(A2)]
always "broken: the other way round" [!in(A2) || in(B2)]`,

  "an event that overtakes a late timer": `
state Idle { go Both {} }
parallel Both {
    state A { state A1 { after(1s) A3 {}  tap A2 {} }  state A2 { after(2s) A3 {} }  state A3 {} }
    state B { state B1 { after(10s) B2 {} }  state B2 {} }
}
always "broken: the short way always wins" [!(in(A2) && in(B2))]`,

  "a long timer that is due together with a later, short one": `
state Idle { go Both {} }
parallel Both {
    state A { state A1 { after(1s) A2 {} }  state A2 { after(1s) A3 {} }  state A3 {} }
    state B { state B1 { after(2s) B2 {} }  state B2 {} }
}
always "proved: the one that started first fires first" [!in(A3) || in(B2)]
whenever "broken: in a running app, the shorter one does" [in(B2) && !in(A3)] then [in(Idle)] within 0s`,

  "a range whose ends may meet": `
var from: Int = 0
var to: Int = 0
state Idle { pick(first: Int, last: Int) [first > 0 && first <= last] Picked { from = first; to = last } }
state Picked { confirm [from == to] OneDay {} }
state OneDay {}
always "broken: it is always longer than a day" [!in(OneDay) && from <= to]`,

  "two codes that nobody compares": `
var sent: Int = 0
var typed: Int = 0
state Asking { enter(first: Int, second: Int) [first > 0 && second > 0] Entered { sent = first; typed = second } }
state Entered { confirm Done {} }
final Done {}
always "broken: both are the same" [!in(Done) || sent == typed]`,

  "a region that leaves its parent": `
state Idle { go Both {} }
parallel Both {
    state A { state A1 {} }
    state B { state B1 { quit Gone {} } }
}
state Gone {}
always "broken: nothing leaves" [!in(Gone)]`,

  "a card that is asked for twice": `
query hasCard(): Bool
action askForCard()
state Review { pay [!hasCard()] Checking { askForCard() } }
state Checking { [hasCard()] Paid {}  [] Review {} }
final Paid {}
possible "proved: an action may change the answer" [in(Paid)]`,

  "a query that would have to change its mind": `
query isOnline(): Bool
state Review { pay [isOnline()] Checking {} }
state Checking { [isOnline()] Review {}  [] Paid {} }
final Paid {}
possible "broken: it can be paid" [in(Paid)]
always "broken: it is never paid" [!in(Paid)]`,

  "a price times a count": `
var total: Int = 0
var share: Int = 0
state Basket {
    add(cents: Int, count: Int) [cents > 0 && count > 0] nil { total += cents * count }
    divide(people: Int) [people > 0] nil { share = total / people }
}
always "proved: it is never negative" [total >= 0]
always "true: a share is at most the total" [share <= total]`,

  "a parent and its child": `
%use "Code.sm"
var allowed: Int = 0
child code: Code
state Idle { go(tries: Int) [tries > 0] Asking { allowed = tries } }
state Asking { Run code(allowed)  code.done Idle {}  code.failed Idle {}  after(1min) Expired {} }
state Expired {}
always "proved: the child keeps to the parent's limit" [(code?.misses ?? 0) <= allowed]
always "proved: the child's hint comes before the parent's time-out" [!in(Expired) || !in(code)]
whenever "proved: the child's timer answers" [in(code.Typing)] then [!in(code.Typing)] within 20s
whenever "broken: the child ends by itself" [in(Asking)] then [in(Idle)]`,
};

export const USED_FILES = {
  "Code.sm": `%chart Code(most: Int)
var misses: Int = 0
state Typing { miss [misses < most] nil { misses += 1 }  hit Right {}  after(20s) Hinting {} }
state Hinting { hit Right {} }
final Right {}`,
};
