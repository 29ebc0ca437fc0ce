# The .sm language, pseudo code included. Tokens come from src/sources/sm/lexer.ts, without blanks
# and comments; `build` is src/sources/sm/syntax.ts.
#
# The grammar must stay unambiguous and left-recursive, which keeps parsing linear. Lists are
# linked ([rest, item]) because the parser may try a rule that it later drops. A rule that ends in
# a list is completed after each item, so it must not walk that list.

@lexer lexer

source -> directives maps {% ([directives, maps]) => ({ directives, maps }) %}

directives -> null {% build.none %} | directives directive
directive -> %directive path {% build.directive %}
  | %ignored {% build.directive %}

maps -> null {% build.none %} | maps map
map -> "%map" %word "%%" states "%%" {% ([, name, , states]) => ({ name, states: build.list(states) }) %}

states -> null {% build.none %} | states state
state -> %word blocks "{" transitions "}"
  {% ([name, blocks, , transitions]) => ({ name, blocks: build.list(blocks), transitions: build.list(transitions) }) %}

blocks -> null {% build.none %} | blocks block
block -> "Entry" action {% ([name, action]) => ({ name, action }) %}
  | "Exit" action {% ([name, action]) => ({ name, action }) %}

transitions -> null {% build.none %} | transitions transition
transition -> %word signature guard next action
  {% ([event, parameters, guard, next, action]) => ({ event, parameters: build.list(parameters), guard, next, action }) %}

signature -> null {% build.none %}
  | "(" ")" {% build.none %}
  | "(" parameters ")" {% build.second %}
parameters -> parameter {% build.single %} | parameters "," parameter {% build.append %}
parameter -> %word ":" type {% ([name, , type]) => ({ name, type }) %}
type -> dotted {% id %}
  | dotted "<" types ">" {% ([name, , types]) => `${name}<${types}>` %}
  | type "?" {% ([type]) => `${type}?` %}
dotted -> %word {% ([word]) => word.text %} | dotted "." %word {% ([name, , word]) => `${name}.${word.text}` %}
types -> type {% id %} | types "," type {% ([types, , type]) => `${types}, ${type}` %}

guard -> null {% build.none %}
  | "[" "]" {% build.none %}
  | "[" or "]" {% build.second %}
  | "[" or ";" "]" {% build.second %}

# `push`, `pop` and `jump` are ordinary words unless a bracket follows.
next -> %word {% ([state]) => ({ kind: "word", state }) %}
  | "jump" "(" %word ")" {% ([, , state]) => ({ kind: "jump", state }) %}
  | "push" "(" %word ")" {% ([, , state]) => ({ kind: "push", state }) %}
  | %word "/" "push" "(" %word ")" {% ([via, , , , state]) => ({ kind: "push", via, state }) %}
  | "pop" "(" ")" {% () => ({ kind: "pop", args: [] }) %}
  | "pop" "(" %word ")" {% ([, , event]) => ({ kind: "pop", event, args: [] }) %}
  | "pop" "(" %word "," arguments ")" {% ([, , event, , args]) => ({ kind: "pop", event, args: build.list(args) }) %}

action -> "{" statements "}" {% ([, statements]) => build.list(statements) %}
  | "{" statements or "}" {% ([, statements, last]) => build.list([statements, last]) %}
statements -> null {% build.none %}
  | statements ";" {% id %}
  | statements or ";"

or -> and {% id %} | or "||" and {% build.binary %}
and -> equality {% id %} | and "&&" equality {% build.binary %}
equality -> ordering {% id %} | equality %equality ordering {% build.binary %}
ordering -> unary {% id %} | ordering %ordering unary {% build.binary %}
unary -> "!" unary {% build.not %}
  | %string {% build.literal %}
  | %number {% build.literal %}
  | path {% build.reference %}
  | path "(" ")" {% ([path, , close]) => build.call(path, null, close) %}
  | path "(" arguments ")" {% ([path, , args, close]) => build.call(path, args, close) %}
  | "(" or ")" {% build.second %}
arguments -> or {% build.single %} | arguments "," or {% build.append %}
path -> %word {% build.single %} | path "." %word {% build.append %}
