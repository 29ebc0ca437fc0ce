# The .sm language, pseudo code included. Tokens come from src/classic/sm/syntax/lexer.ts, and each
# carries the blanks and comments before it. `build` is build.ts in that folder, and `lists`
# is src/syntax/lists.ts. Every rule keeps all its tokens, so that the tree prints back as the text.
#
# The grammar must stay unambiguous and left-recursive, which keeps parsing linear. Lists are
# linked ([rest, item] or [rest, separator, item]) because the parser may try a rule that it later
# drops. Only a rule that ends in a closing token may unlink one: any other is completed after
# each item.

source -> directives maps %end {% build.source %}

directives -> null {% lists.none %} | directives directive
directive -> %directive name {% build.directive %}
  | %enumDirective name {% build.directive %}
  | %enumDirective name enumValues {% build.directive %}
  | %lineDirective {% build.directive %}
enumValues -> "{" "}" {% lists.group %}
  | "{" words "}" {% lists.group %}
  | "{" words "," "}" {% lists.group %}
words -> word {% lists.single %} | words "," word

maps -> null {% lists.none %} | maps map
map -> %map %word "%%" states "%%" {% build.map %}

states -> null {% lists.none %} | states state
state -> %word blocks transitionList {% build.state %}

blocks -> null {% lists.none %} | blocks block
block -> "Entry" action {% build.block %} | "Exit" action {% build.block %}

transitionList -> "{" transitions "}" {% lists.group %}
transitions -> null {% lists.none %} | transitions transition
transition -> %word signature guard target action {% build.transition %}

signature -> null {% lists.none %}
  | "(" ")" {% lists.group %}
  | "(" parameters ")" {% lists.group %}
parameters -> parameter {% lists.single %} | parameters "," parameter
parameter -> %word ":" type {% build.parameter %}
type -> name {% build.type %}
  | name typeArguments {% build.type %}
  | type "?" {% build.optional %}
typeArguments -> "<" types ">" {% lists.group %}
types -> type {% lists.single %} | types "," type

guard -> null {% lists.none %}
  | "[" "]" {% lists.group %}
  | "[" condition "]" {% lists.group %}
  | "[" condition ";" "]" {% lists.group %}
condition -> code {% lists.single %}

# `push`, `pop` and `jump` are ordinary words unless a bracket follows.
target -> %word {% build.target %}
  | "jump" "(" %word ")" {% build.jump %}
  | "push" "(" %word ")" {% build.push %}
  | %word "/" "push" "(" %word ")" {% build.pushVia %}
  | "pop" "(" ")" {% build.pop %}
  | "pop" "(" %word ")" {% build.popEvent %}
  | "pop" "(" %word "," arguments ")" {% build.popEventWith %}

action -> "{" statements "}" {% lists.group %}
  | "{" statements code "}" {% lists.group %}
statements -> null {% lists.none %} | statements ";" | statements code ";"

# `build.binary` ranks the operators. A rule for each rank would double the parser's work.
code -> unary {% id %} | code %operator unary {% build.binary %}
unary -> "!" unary {% build.not %}
  | %string {% build.literal %}
  | %number {% build.literal %}
  | name {% id %}
  | name argumentList {% build.call %}
  | "(" code ")" {% build.brackets %}
argumentList -> "(" ")" {% lists.group %} | "(" arguments ")" {% lists.group %}
arguments -> code {% lists.single %} | arguments "," code

name -> %word {% build.word %} | name "." %word {% build.member %}
word -> %word {% build.word %}

# ---------------------------------------------------------------------------------------------------
# Charts. Their tokens come from src/chart/syntax/lexer.ts, and `chart` is build.ts there.
# `chart.node` gives a node of a kind, with a name for each part that the rule matched.

chartSource -> topItems %end {% chart.source %}
topPiece -> topItems {% chart.piece %}
statePiece -> stateItems {% chart.piece %}

topItems -> null {% lists.none %} | topItems topItem
topItem -> member {% id %} | declaration {% id %} | topTransition {% id %}
stateItems -> null {% lists.none %} | stateItems member | stateItems stateTransition

# A %declarer begins a declaration at the top, and a %stepWord begins a step of a test. Both are
# names anywhere else.
anyName -> %word {% id %} | %declarer {% id %} | %stepWord {% id %}
topName -> %word {% id %} | %stepWord {% id %}
stepName -> %word {% id %} | %declarer {% id %}
anyNames -> anyName {% lists.single %} | anyNames "," anyName
pathPart -> anyName {% id %} | %keyword {% id %}
path -> pathPart {% lists.single %} | path "." pathPart | path "." "*"

dotted -> null {% lists.none %} | dotted "." anyName
# `was Name {` begins a transition, and nothing else can follow a name's clauses with a brace but a state's body.
was -> null {% lists.none %} | was "was" anyName

declaration -> %directive path was chartSignature {% chart.directive %}
  | "%trace" %number {% chart.node("trace", "keyword count") %}
  | "%use" %string {% chart.node("use", "keyword path") %}
  | "%import" anyName path {% chart.importLine %}
  | "%import" anyName path %string {% chart.importLine %}
  | "enum" anyName enumBody {% chart.node("enum", "keyword name values") %}
  | "record" anyName recordBody {% chart.node("record", "keyword name fields") %}
  | "type" anyName spellings {% chart.hostType %}
  | "const" anyName "=" expression {% chart.node("const", "keyword name sign value") %}
  | variable {% id %}
  | "unsaved" variable {% chart.marked("unsaved") %}
  | "secret" variable {% chart.marked("secret") %}
  | "query" anyName typedList ":" resultType {% chart.node("method", "keyword name parameters colon result") %}
  | "action" anyName typedList {% chart.node("method", "keyword name parameters") %}
  | task {% id %}
  | "repeatable" task {% chart.marked("repeatable") %}
  | "func" anyName typedList ":" dataType "=" expression {% chart.node("func", "keyword name parameters colon result sign value") %}
  | "child" anyName was ":" anyName {% chart.node("child", "keyword name was colon chart") %}
  | "private" anyNames {% chart.privateEvents %}
  | "always" %string chartGuard {% chart.node("property", "keyword title condition") %}
  | "possible" %string chartGuard {% chart.node("property", "keyword title condition") %}
  | "whenever" %string chartGuard "then" chartGuard {% chart.node("property", "keyword title condition then response") %}
  | "whenever" %string chartGuard "then" chartGuard "within" expression %word {% chart.node("property", "keyword title condition then response within amount unit") %}
  | "test" %string testBody {% chart.node("test", "keyword title steps") %}
variable -> "var" plainTypedName "=" expression {% chart.node("var", "keyword declared sign value") %}
chartSignature -> null {% chart.fields("") %}
  | inputList {% chart.fields("inputs") %}
  | ":" resultType {% chart.fields("colon result") %}
  | inputList ":" resultType {% chart.fields("inputs colon result") %}
inputList -> "(" ")" {% lists.group %} | "(" inputs ")" {% lists.group %}
inputs -> input {% lists.single %} | inputs "," input
input -> typedName {% chart.node("input", "declared") %}
  | "unsaved" typedName {% chart.node("input", "unsaved declared") %}
# `fails Name {` begins a transition, and nothing else can follow a declaration with a brace.
task -> taskHead {% id %} | taskHead "fails" anyName {% chart.failing %}
taskHead -> "task" anyName typedList {% chart.node("method", "keyword name parameters") %}
  | "task" anyName typedList ":" resultType {% chart.node("method", "keyword name parameters colon result") %}
  | "stream" anyName typedList ":" resultType {% chart.node("method", "keyword name parameters colon result") %}
enumBody -> "{" "}" {% lists.group %}
  | "{" valuesOfEnum "}" {% lists.group %}
  | "{" valuesOfEnum "," "}" {% lists.group %}
valuesOfEnum -> valueOfEnum {% lists.single %} | valuesOfEnum "," valueOfEnum
valueOfEnum -> anyName was {% chart.node("enumValue", "name was") %}
recordBody -> "{" "}" {% lists.group %}
  | "{" typedNames "}" {% lists.group %}
  | "{" typedNames "," "}" {% lists.group %}
spellings -> null {% lists.none %} | spellings %word %string

typedList -> "(" ")" {% lists.group %} | "(" typedNames ")" {% lists.group %}
typedNames -> typedName {% lists.single %} | typedNames "," typedName
typedName -> plainTypedName {% id %} | "secret" plainTypedName {% chart.marked("secret") %}
resultType -> dataType {% id %} | %secretMark dataType {% chart.node("secretType", "keyword of") %}
plainTypedName -> anyName was ":" dataType {% chart.node("typed", "name was colon type") %}
dataType -> anyName {% chart.node("namedType", "name") %}
  | anyName "<" dataType ">" {% chart.node("namedType", "name open of close") %}
  | dataType "?" {% chart.node("optionalType", "of mark") %}

member -> stateKind anyName was stateBody {% chart.node("state", "keyword name was body") %}
  | "final" anyName was "(" expression ")" stateBody {% chart.node("state", "keyword name was open result close body") %}
  | "initial" targetStates {% chart.node("initial", "keyword target") %}
  | "history" anyName was {% chart.node("history", "keyword name was") %}
  | "history" anyName was "default" targetStates {% chart.node("history", "keyword name was word target") %}
  | "deep" "history" anyName was {% chart.node("history", "deep keyword name was") %}
  | "deep" "history" anyName was "default" targetStates {% chart.node("history", "deep keyword name was word target") %}
  | "Entry" chartBlock {% chart.node("block", "keyword body") %}
  | "Exit" chartBlock {% chart.node("block", "keyword body") %}
  | "Run" anyName values {% chart.node("run", "keyword name args") %}
  | chartGuard chartTarget chartBlock {% chart.node("transition", "guard target action") %}
stateKind -> "state" {% id %} | "parallel" {% id %} | "final" {% id %}
stateBody -> "{" stateItems "}" {% lists.group %}

topTransition -> topTrigger chartTarget chartBlock {% chart.node("transition", "trigger target action") %}
  | topTrigger chartGuard chartTarget chartBlock {% chart.node("transition", "trigger guard target action") %}
stateTransition -> trigger chartTarget chartBlock {% chart.node("transition", "trigger target action") %}
  | trigger chartGuard chartTarget chartBlock {% chart.node("transition", "trigger guard target action") %}
topTrigger -> topName triggerRest {% chart.trigger %} | timer {% id %}
trigger -> anyName triggerRest {% chart.trigger %} | timer {% id %}
triggerRest -> null {% chart.fields("") %}
  | typedList {% chart.fields("parameters") %}
  | "." %word {% chart.fields("dot outcome") %}
  | "." %word typedList {% chart.fields("dot outcome parameters") %}
timer -> "after" "(" expression %word ")" {% chart.node("timer", "keyword open amount unit close") %}
chartGuard -> "[" "]" {% lists.group %} | "[" oneExpression "]" {% lists.group %}
oneExpression -> expression {% lists.single %}

chartTarget -> targetStates {% id %}
  | "nil" {% chart.node("target", "nil") %}
  | "reenter" stateList {% chart.node("target", "reenter states") %}
targetStates -> anyName {% chart.node("target", "state") %} | stateList {% chart.node("target", "states") %}
stateList -> "(" anyNames ")" {% lists.group %}

chartBlock -> "{" chartStatements "}" {% lists.group %}
  | "{" chartStatements simpleStatement "}" {% lists.group %}
chartStatements -> null {% lists.none %}
  | chartStatements ";"
  | chartStatements simpleStatement ";"
  | chartStatements ifStatement
simpleStatement -> anyName assignment expression {% chart.node("assign", "name sign value") %}
  | anyName values {% chart.node("call", "name args") %}
  | binding {% id %}
  | "raise" anyName dotted {% chart.node("raise", "keyword name dotted") %}
  | "raise" anyName dotted values {% chart.node("raise", "keyword name dotted args") %}
binding -> "let" anyName "=" expression {% chart.node("let", "keyword name sign value") %}
  | "let" anyName ":" dataType "=" expression {% chart.node("let", "keyword name colon type sign value") %}
assignment -> "=" {% id %} | "+=" {% id %} | "-=" {% id %}
ifStatement -> branches {% chart.node("if", "branch") %}
  | branches "else" chartBlock {% chart.node("if", "branch keyword otherwise") %}
branches -> "if" "(" branchTest ")" chartBlock {% chart.node("branch", "keyword open condition close body") %}
  | branches "else" "if" "(" branchTest ")" chartBlock {% chart.node("branch", "earlier word keyword open condition close body") %}
branchTest -> expression {% id %} | binding {% id %}

# A conditional is the one rule that recurs to the right, so parse.ts limits how many may be open.
expression -> operation {% id %}
  | "if" "(" expression ")" expression "else" expression {% chart.node("conditional", "keyword open condition close ifSo word otherwise") %}
# `chart.binary` ranks the operators.
operation -> prefixed {% id %} | operation %operator prefixed {% chart.binary %}
prefixed -> operand {% id %}
  | "!" prefixed {% chart.node("prefix", "sign operand") %}
  | "-" prefixed {% chart.node("prefix", "sign operand") %}
operand -> anyName {% chart.node("name", "name") %}
  | literal {% chart.node("literal", "token") %}
  | anyName values {% chart.node("call", "name args") %}
  | "in" "(" anyName dotted ")" {% chart.node("in", "keyword open name dotted close") %}
  | operand dot anyName {% chart.node("member", "owner dot name") %}
  | operand dot anyName values {% chart.node("member", "owner dot name args") %}
  | "(" expression ")" {% chart.node("brackets", "open inner close") %}
  | listBody {% chart.node("list", "items") %}
dot -> "." {% id %} | "?." {% id %}
literal -> %string {% id %} | %number {% id %} | "true" {% id %} | "false" {% id %} | "nil" {% id %} | "any" {% id %}
listBody -> "[" "]" {% lists.group %}
  | "[" expressions "]" {% lists.group %}
  | "[" expressions "," "]" {% lists.group %}
values -> "(" ")" {% lists.group %} | "(" valueList ")" {% lists.group %}
valueList -> value {% lists.single %} | valueList "," value
value -> expression {% id %}
  | anyName ":" expression {% chart.node("labelled", "label colon value") %}
  | anyName "=>" expression {% chart.node("lambda", "name arrow value") %}
expressions -> expression {% lists.single %} | expressions "," expression

testBody -> "{" steps "}" {% lists.group %}
steps -> null {% lists.none %} | steps ";" | steps step
step -> subject {% chart.node("step", "subject") %}
  | "send" sentEvent {% chart.node("step", "keyword subject") %}
  | "ignored" sentEvent {% chart.node("step", "keyword subject") %}
  | "called" sentEvent {% chart.node("step", "keyword subject") %}
  | "expect" expression {% chart.node("step", "keyword value") %}
  | "wait" expression %word {% chart.node("step", "keyword value unit") %}
  | "given" anyName "=" expressions {% chart.givenStep %}
  | subject place {% chart.node("step", "subject place") %}
  | "restart" {% chart.node("step", "keyword") %}
  | "restart" "after" number %word {% chart.node("step", "keyword word value unit") %}
  | "restart" "from" %string {% chart.node("step", "keyword word text") %}
  | "resume" "from" %string {% chart.node("step", "keyword word text") %}
  | "fire" %string {% chart.node("step", "keyword text") %}
  | "preview" %string {% chart.node("step", "keyword text") %}
place -> "in" anyName dotted {% chart.node("place", "keyword name dotted") %}
number -> %number {% chart.node("literal", "token") %}
subject -> stepName dotted {% chart.node("subject", "name dotted") %}
  | stepName dotted values {% chart.node("subject", "name dotted args") %}
sentEvent -> anyName dotted {% chart.node("subject", "name dotted") %}
  | anyName dotted values {% chart.node("subject", "name dotted args") %}
