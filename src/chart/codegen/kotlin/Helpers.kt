// @if clamp add subtract multiply divide remainder
fun clamp(value: Long): Int = value.coerceIn(Int.MIN_VALUE.toLong(), Int.MAX_VALUE.toLong()).toInt()
// @end
// @if add
fun add(a: Int, b: Int): Int = clamp(a.toLong() + b)
// @end
// @if subtract
fun subtract(a: Int, b: Int): Int = clamp(a.toLong() - b)
// @end
// @if multiply
fun multiply(a: Int, b: Int): Int = clamp(a.toLong() * b)
// @end
// @if divide
fun divide(a: Int, b: Int): Int = if (b == 0) 0 else clamp(a.toLong() / b)
// @end
// @if remainder
fun remainder(a: Int, b: Int): Int = if (b == 0) 0 else clamp(a.toLong() % b)
// @end
// @if escape unescape

fun escape(text: String): String = text.asIterable().joinToString("") { unit ->
    if (unit.code < 128 && unit.isLetterOrDigit()) "$unit" else "%" + unit.code.toString(16).padStart(4, '0')
}

fun unescape(text: String): String? = text.split("%").mapIndexed { index, part ->
    if (index == 0) return@mapIndexed part
    val unit = part.take(4).toUShortOrNull(16)?.takeIf { part.length >= 4 } ?: return null
    unit.toInt().toChar() + part.drop(4)
}.joinToString("")
// @end
// @if toBits fromBits

fun toBits(value: Double): String = value.toBits().toULong().toString(16)
fun fromBits(text: String): Double? = text.toULongOrNull(16)?.let { Double.fromBits(it.toLong()) }
// @end
// @if clampLong multiplyLong
fun clampLong(value: Long): Long = value.coerceIn(-9_007_199_254_740_991L, 9_007_199_254_740_991L)
// @end
// @if multiplyLong
fun multiplyLong(a: Long, b: Long): Long = clampLong((a.toDouble() * b).toLong())
// @end
// @if divideLong
fun divideLong(a: Long, b: Long): Long = if (b == 0L) 0 else a / b
// @end
// @if remainderLong
fun remainderLong(a: Long, b: Long): Long = if (b == 0L) 0 else a % b
// @end
// @if rounded

fun rounded(value: Double): Int {
    val whole = kotlin.math.truncate(value)
    return (if (kotlin.math.abs(value - whole) >= 0.5) whole + kotlin.math.sign(value) else whole).toInt()
}
// @end
// @if sortedByNumber

/** Adding 0 makes -0 a 0, which would otherwise come first. */
inline fun <WhipResult> sortedByNumber(items: List<WhipResult>, rank: (WhipResult) -> Double): List<WhipResult> =
    items.map { it to rank(it) + 0.0 }.sortedBy { it.second }.map { it.first }
// @end
// @if uniqueBy

/** A null key is like no other. */
inline fun <WhipResult> uniqueBy(items: List<WhipResult>, key: (WhipResult) -> Any?): List<WhipResult> {
    val seen = kotlin.collections.HashSet<Any>(items.size * 2)
    return items.filter { seen.add(key(it) ?: Any()) }
}
// @end
// @if countText takeText dropText splitText consistsOf keepOnly

/** Where the code point ends that begins here. */
fun endOfCodePoint(text: String, start: Int): Int =
    if (text[start].isHighSurrogate() && text.getOrNull(start + 1)?.isLowSurrogate() == true) start + 2 else start + 1
// @end
// @if countText
fun countText(text: String): Int = text.length - text.indices.count { endOfCodePoint(text, it) > it + 1 }
// @end
// @if takeText dropText

fun offsetOf(text: String, count: Int): Int {
    var (offset, left) = 0 to count
    while (offset < text.length && left-- > 0) offset = endOfCodePoint(text, offset)
    return offset
}
// @end
// @if takeText
fun takeText(text: String, count: Int): String = text.substring(0, offsetOf(text, count))
// @end
// @if dropText
fun dropText(text: String, count: Int): String = text.substring(offsetOf(text, count))
// @end
// @if splitText consistsOf keepOnly

fun codePointsOf(text: String): List<String> = kotlin.collections.buildList {
    var offset = 0
    while (offset < text.length) offset = endOfCodePoint(text, offset).also { add(text.substring(offset, it)) }
}
// @end
// @if splitText
fun splitText(text: String, separator: String): List<String> = if (separator == "") codePointsOf(text) else text.split(separator)
// @end
// @if consistsOf
fun consistsOf(text: String, set: String): Boolean = codePointsOf(set).toSet().containsAll(codePointsOf(text))
// @end
// @if keepOnly
fun keepOnly(text: String, set: String): String = codePointsOf(text).filter(codePointsOf(set).toSet()::contains).joinToString("")
// @end
// @if trimmed
fun trimmed(text: String): String = text.trim { it in '\t'..'\r' || it in '\u2000'..'\u200A' || it in " \u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000" }
// @end
// @if lowercased
fun lowercased(text: String): String = text.map { if (it in 'A'..'Z') it + 32 else it }.joinToString("")
// @end
// @if uppercased
fun uppercased(text: String): String = text.map { if (it in 'a'..'z') it - 32 else it }.joinToString("")
// @end
// @if textToInt
fun textToInt(text: String): Int? = if (text.removePrefix("-").all { it in '0'..'9' }) text.toIntOrNull() else null
// @end
