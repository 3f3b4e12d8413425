"""The tokens of a SPARQL query, and its shape: what is left of it without its constants."""
import re
from dataclasses import dataclass

STRINGS = "|".join(rf"{q * 3}(?:\\.|[^\\])*?{q * 3}|{q}(?:\\.|[^\\{q}])*{q}" for q in "\"'")
IRI = r"<[^<>\"{}|^`\\\s]*>"
NAME = r"(?:[A-Za-z_][\w.-]*)?:(?:(?:[\w.:%-]|\\.)*(?:[\w:%-]|\\.))?"
TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in {
    "comment": r"#[^\n]*",
    "literal": rf"(?:{STRINGS})(?:@[\w-]+|\^\^(?:{IRI}|{NAME}))?|\d*\.?\d+(?:[eE][+-]?\d+)?",
    "iri": f"{IRI}|{NAME}",
    "variable": r"[?$]\w+",
    "keyword": r"[A-Za-z]\w*",
    "sign": r"\S",
}.items()), re.DOTALL)
# What the next term of a triple is, after each of these signs.
SUBJECT, PROPERTY, OBJECT = range(3)
PLACE_AFTER = {"{": SUBJECT, "}": SUBJECT, ".": SUBJECT, ";": PROPERTY, "[": PROPERTY, "/": PROPERTY, "|": PROPERTY,
               ",": OBJECT}
END_OF = {"FILTER": (")", "{"), "BIND": (")",), "VALUES": ("}",)}


@dataclass(frozen=True)
class Token:
    kind: str
    text: str  # A keyword's is in upper case.
    start: int
    end: int
    braces: int  # How many are open around it.
    parentheses: int  # The same, since the innermost brace.


def tokenize(query: str) -> list[Token]:
    tokens = []
    parentheses = [0]
    for match in TOKEN.finditer(query):
        kind, text = str(match.lastgroup), match[0]
        if text == "}" and len(parentheses) > 1:
            parentheses.pop()
        parentheses[-1] -= text == ")"
        if kind != "comment":
            tokens.append(Token(kind, text.upper() if kind == "keyword" else text, match.start(), match.end(),
                                len(parentheses) - 1, parentheses[-1]))
        parentheses[-1] += text == "("
        if text == "{":
            parentheses.append(0)
    return tokens


def shape_of(query: str) -> str:
    """Is the same for queries that differ only in their constants. Properties and functions are no constants."""
    tokens = tokenize(query)
    words = []
    place = SUBJECT
    awaited: tuple[str, ...] = ()  # In an expression or in VALUES, the signs after which triples may follow again.
    for token, following in zip(tokens, [*(token.text for token in tokens[1:]), ""]):
        is_property = place == PROPERTY and token.braces and not awaited
        is_constant = token.kind == "literal" or (token.kind == "iri" and not is_property and following != "(")
        words.append("_" if is_constant else token.text)
        if awaited:
            awaited = () if token.text in awaited and not token.parentheses else awaited
        elif token.text in END_OF:
            awaited, place = END_OF[token.text], SUBJECT
        elif token.kind in ("iri", "literal", "variable") or token.text == "A":
            place += 1
        else:
            place = PLACE_AFTER.get(token.text, place)
    return " ".join(words)
