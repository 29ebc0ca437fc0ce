# @if orElse itemAt sortedByNumber uniqueBy


_Item = _typing.TypeVar("_Item")
# @end
# @if orElse


def _or_else(value: _Item | None, fallback: _typing.Callable[[], _Item]) -> _typing.Any:
    return fallback() if value is None else value
# @end
# @if clamp divide rounded


def _clamp(value: float) -> int:
    """An Int stops at the ends of 32 bits, and rounds towards zero."""
    return 0 if value != value else int(min(max(value, -2147483648), 2147483647))
# @end
# @if divide


def _divide(a: int, b: int) -> int:
    return 0 if b == 0 else _clamp(a / b)
# @end
# @if remainder


def _remainder(a: int, b: int) -> int:
    return 0 if b == 0 else int(_math.fmod(a, b))
# @end
# @if over


def _over(a: float, b: float) -> float:
    """Divides by IEEE 754, where Python would raise."""
    return a / b if b != 0 else a * _math.copysign(_math.inf, b)
# @end
# @if readLong


def _read_long(text: str) -> int | None:
    return int(text) if _re.fullmatch(r"-?[0-9]{1,18}", text) else None
# @end
# @if readInt


def _read_int(text: str) -> int | None:
    return int(text) if _re.fullmatch(r"-?[0-9]{1,10}", text) and -2147483648 <= int(text) <= 2147483647 else None
# @end
# @if escape


def _escape(text: str) -> str:
    return _re.sub(r"[^A-Za-z0-9]+", lambda found: "%" + found[0].encode("utf-16-be", "surrogatepass").hex("%", 2), text)


def _unescape(text: str) -> str | None:
    if _re.search(r"%(?![0-9a-f]{4})", text):
        return None
    units = _re.sub(r"%(....)", lambda found: chr(int(found[1], 16)), text)
    return units.encode("utf-16-be", "surrogatepass").decode("utf-16-be", "surrogatepass")
# @end
# @if toBits fromBits


def _to_bits(value: float) -> str:
    return "7ff8000000000000" if value != value else format(int.from_bytes(_struct.pack(">d", value), "big"), "x")


def _from_bits(text: str) -> float | None:
    return _struct.unpack(">d", int(text, 16).to_bytes(8, "big"))[0] if _re.fullmatch(r"[0-9a-f]{1,16}", text) else None
# @end
# @if clampLong


def _clamp_long(value: float) -> int:
    return 0 if value != value else int(min(max(value, -9007199254740991), 9007199254740991))
# @end
# @if divideLong


def _divide_long(a: int, b: int) -> int:
    return 0 if b == 0 else int(a / b)
# @end
# @if rounded


def _rounded(value: float) -> int:
    fraction, whole = _math.modf(value)
    return _clamp(whole + _math.copysign(1, value) if _math.fabs(fraction) >= 0.5 else whole)
# @end
# @if minDouble


def _min_double(a: float, b: float) -> float:
    return a if a != a or a < b or (a == b and _math.copysign(1, a) < 0) else b
# @end
# @if maxDouble


def _max_double(a: float, b: float) -> float:
    return a if a != a or a > b or (a == b and _math.copysign(1, a) > 0) else b
# @end
# @if ifPresent


def _if_present(value: object, change: _typing.Callable[[_typing.Any], object]) -> _typing.Any:
    """Type checkers guess wrongly where calls with lambdas are nested, so these take and give Any."""
    return None if value is None else change(value)
# @end
# @if itemAt


def _item_at(items: _typing.Sequence[_Item], index: int) -> _Item | None:
    return items[index] if 0 <= index < len(items) else None
# @end
# @if sortedByNumber


def _sorted_by_number(items: _typing.Sequence[_Item], rank: _typing.Callable[[_typing.Any], float]) -> _typing.Sequence[_Item]:
    def nan_last(item: _Item) -> tuple[bool, float]:
        number = rank(item)
        return (True, 0) if number != number else (False, number)

    return tuple(sorted(items, key=nan_last))
# @end
# @if uniqueBy


def _unique_by(items: _typing.Sequence[_Item], key_of: _typing.Callable[[_typing.Any], object]) -> _typing.Sequence[_Item]:
    """A key of None is like no other."""
    firsts: dict[object, _Item] = {}
    for item in items:
        key = key_of(item)
        firsts.setdefault(object() if key is None else key, item)
    return tuple(firsts.values())
# @end
# @if joinItems


def _join_items(items: _typing.Sequence[str], separator: str) -> str:
    return separator.join(items)
# @end
# @if splitText


def _split_text(text: str, separator: str) -> _typing.Sequence[str]:
    return tuple(text.split(separator) if separator else text)
# @end
# @if keepOnly consistsOf


def _keep_only(text: str, allowed: str) -> str:
    return "".join(point for point in text if point in allowed)
# @end
# @if consistsOf


def _consists_of(text: str, allowed: str) -> bool:
    return _keep_only(text, allowed) == text
# @end
# @if trimmed


def _trimmed(text: str) -> str:
    return text.strip("\t\n\v\f\r \x85\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000")
# @end
# @if lowercased


def _lowercased(text: str) -> str:
    return _re.sub("[A-Z]+", lambda found: found[0].lower(), text)
# @end
# @if uppercased


def _uppercased(text: str) -> str:
    return _re.sub("[a-z]+", lambda found: found[0].upper(), text)
# @end
# @if textToInt


def _text_to_int(text: str) -> int | None:
    found = _re.fullmatch(r"(-?)0*([0-9]{1,10})", text)
    value = int(found[1] + found[2]) if found else None
    return value if value is not None and -2147483648 <= value <= 2147483647 else None
# @end
