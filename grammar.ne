# The .sm language, pseudo code included. Tokens come from src/sources/sm/syntax/lexer.ts, and each
# carries the blanks and comments before it. `build` is build.ts in that folder. Every rule keeps
# all its tokens, so that the tree prints back as the text.
#
# The grammar must stay unambiguous and left-recursive, which keeps parsing linear. Lists are
# linked ([rest, item] or [rest, separator, item]) because the parser may try a rule that it later
# drops. Only a rule that ends in a closing token may unlink one: any other is completed after
# each item.

@lexer lexer

source -> directives maps %end {% build.source %}

directives -> null {% build.none %} | directives directive
directive -> %directive name {% build.directive %}
  | %enumDirective name {% build.directive %}
  | %enumDirective name enumValues {% build.directive %}
  | %lineDirective {% build.directive %}
enumValues -> "{" "}" {% build.group %}
  | "{" words "}" {% build.group %}
  | "{" words "," "}" {% build.group %}
words -> word {% build.single %} | words "," word

maps -> null {% build.none %} | maps map
map -> %map %word "%%" states "%%" {% build.map %}

states -> null {% build.none %} | states state
state -> %word blocks transitionList {% build.state %}

blocks -> null {% build.none %} | blocks block
block -> "Entry" action {% build.block %} | "Exit" action {% build.block %}

transitionList -> "{" transitions "}" {% build.group %}
transitions -> null {% build.none %} | transitions transition
transition -> %word signature guard target action {% build.transition %}

signature -> null {% build.none %}
  | "(" ")" {% build.group %}
  | "(" parameters ")" {% build.group %}
parameters -> parameter {% build.single %} | parameters "," parameter
parameter -> %word ":" type {% build.parameter %}
type -> name {% build.type %}
  | name typeArguments {% build.type %}
  | type "?" {% build.optional %}
typeArguments -> "<" types ">" {% build.group %}
types -> type {% build.single %} | types "," type

guard -> null {% build.none %}
  | "[" "]" {% build.group %}
  | "[" condition "]" {% build.group %}
  | "[" condition ";" "]" {% build.group %}
condition -> code {% build.single %}

# `push`, `pop` and `jump` are ordinary words unless a bracket follows.
target -> %word {% build.target %}
  | "jump" "(" %word ")" {% build.jump %}
  | "push" "(" %word ")" {% build.push %}
  | %word "/" "push" "(" %word ")" {% build.pushVia %}
  | "pop" "(" ")" {% build.pop %}
  | "pop" "(" %word ")" {% build.popEvent %}
  | "pop" "(" %word "," arguments ")" {% build.popEventWith %}

action -> "{" statements "}" {% build.group %}
  | "{" statements code "}" {% build.group %}
statements -> null {% build.none %} | statements ";" | statements code ";"

# `build.binary` ranks the operators. A rule for each rank would double the parser's work.
code -> unary {% id %} | code %operator unary {% build.binary %}
unary -> "!" unary {% build.not %}
  | %string {% build.literal %}
  | %number {% build.literal %}
  | name {% id %}
  | name argumentList {% build.call %}
  | "(" code ")" {% build.brackets %}
argumentList -> "(" ")" {% build.group %} | "(" arguments ")" {% build.group %}
arguments -> code {% build.single %} | arguments "," code

name -> %word {% build.word %} | name "." %word {% build.member %}
word -> %word {% build.word %}
