// @if filter

public static <WhipItem> List<WhipItem> filter(List<WhipItem> items, Predicate<WhipItem> isKept) {
    List<WhipItem> kept = new ArrayList<>(items);
    kept.removeIf(isKept.negate());
    return Collections.unmodifiableList(kept);
}
// @end
// @if sortedBy

public static <WhipItem> List<WhipItem> sortedBy(List<WhipItem> items, java.util.function.ToLongFunction<WhipItem> rank) {
    List<WhipItem> sorted = new ArrayList<>(items);
    sorted.sort(java.util.Comparator.comparingLong(rank));
    return sorted;
}
// @end
// @if concat

public static <WhipItem> List<WhipItem> concat(List<WhipItem> first, List<WhipItem> second) {
    List<WhipItem> both = new ArrayList<>(first);
    both.addAll(second);
    return Collections.unmodifiableList(both);
}
// @end
// @if upTo

public static List<Integer> upTo(int end) { return java.util.stream.IntStream.range(0, end).boxed().collect(java.util.stream.Collectors.toList()); }
// @end

public static long checksum(String text) {
    return text.chars().asLongStream().reduce(0, (sum, unit) -> (sum * 131 + unit) % 1_000_000_007);
}
// @if clamp add subtract multiply divide remainder

public static int clamp(long value) { return (int) java.lang.Math.max(Integer.MIN_VALUE, java.lang.Math.min(Integer.MAX_VALUE, value)); }
// @end
// @if add
public static int add(int a, int b) { return clamp((long) a + b); }
// @end
// @if subtract
public static int subtract(int a, int b) { return clamp((long) a - b); }
// @end
// @if multiply
public static int multiply(int a, int b) { return clamp((long) a * b); }
// @end
// @if divide
public static int divide(int a, int b) { return b == 0 ? 0 : clamp((long) a / b); }
// @end
// @if remainder
public static int remainder(int a, int b) { return b == 0 ? 0 : clamp((long) a % b); }
// @end
// @if readInt

public static Integer readInt(String text) {
    try { return Integer.valueOf(text); } catch (java.lang.NumberFormatException error) { return null; }
}
// @end
// @if readLong

public static Long readLong(String text) { return text.matches("-?\\d{1,18}") ? Long.valueOf(text) : null; }
// @end
// @if escape

public static String escape(String text) {
    java.lang.StringBuilder escaped = new java.lang.StringBuilder();
    for (char unit : text.toCharArray()) {
        if (unit < 128 && java.lang.Character.isLetterOrDigit(unit)) escaped.append(unit);
        else escaped.append('%').append(Integer.toHexString(0x10000 + unit).substring(1));
    }
    return escaped.toString();
}

public static String unescape(String text) {
    String[] parts = text.split("%", -1);
    java.lang.StringBuilder plain = new java.lang.StringBuilder(parts[0]);
    for (int index = 1; index < parts.length; index++) {
        if (!parts[index].matches("(?s)[0-9a-f]{4}.*")) return null;
        plain.append((char) Integer.parseInt(parts[index].substring(0, 4), 16)).append(parts[index].substring(4));
    }
    return plain.toString();
}
// @end
// @if toBits fromBits

public static String toBits(double value) { return Long.toHexString(Double.doubleToLongBits(value)); }

public static Double fromBits(String text) {
    return text.matches("[0-9a-f]{1,16}") ? Double.valueOf(Double.longBitsToDouble(Long.parseUnsignedLong(text, 16))) : null;
}
// @end
// @if clampLong multiplyLong
public static long clampLong(long value) { return java.lang.Math.max(-9_007_199_254_740_991L, java.lang.Math.min(9_007_199_254_740_991L, value)); }
// @end
// @if multiplyLong
public static long multiplyLong(long a, long b) { return clampLong((long) ((double) a * b)); }
// @end
// @if divideLong
public static long divideLong(long a, long b) { return b == 0 ? 0 : a / b; }
// @end
// @if remainderLong
public static long remainderLong(long a, long b) { return b == 0 ? 0 : a % b; }
// @end
// @if rounded
public static int rounded(double value) { return (int) (java.lang.Math.signum(value) * java.lang.Math.round(java.lang.Math.abs(value))); }
// @end
// @if ifPresent
public static <WhipItem, WhipOther> WhipOther ifPresent(WhipItem value, Function<WhipItem, WhipOther> change) { return value == null ? null : change.apply(value); }
// @end
// @if itemAt lastItem
public static <WhipItem> WhipItem itemAt(List<WhipItem> items, int index) { return index >= 0 && index < items.size() ? items.get(index) : null; }
// @end
// @if lastItem
public static <WhipItem> WhipItem lastItem(List<WhipItem> items) { return itemAt(items, items.size() - 1); }
// @end
// @if findItem

public static <WhipItem> WhipItem findItem(List<WhipItem> items, Predicate<WhipItem> isWanted) {
    for (WhipItem item : items) if (isWanted.test(item)) return item;
    return null;
}
// @end
// @if takeItems

public static <WhipItem> List<WhipItem> takeItems(List<WhipItem> items, int count) {
    return map(items.subList(0, java.lang.Math.min(count, items.size())), item -> item);
}
// @end
// @if dropItems

public static <WhipItem> List<WhipItem> dropItems(List<WhipItem> items, int count) {
    return map(items.subList(java.lang.Math.min(count, items.size()), items.size()), item -> item);
}
// @end
// @if reverseItems

public static <WhipItem> List<WhipItem> reverseItems(List<WhipItem> items) {
    List<WhipItem> reversed = new ArrayList<>(items);
    Collections.reverse(reversed);
    return Collections.unmodifiableList(reversed);
}
// @end
// @if sortedByNumber

/** Adding 0 makes -0 a 0, which would otherwise come first. */
public static <WhipItem> List<WhipItem> sortedByNumber(List<WhipItem> items, java.util.function.ToDoubleFunction<WhipItem> rank) {
    List<java.util.Map.Entry<Double, WhipItem>> ranked = new ArrayList<>();
    for (WhipItem item : items) ranked.add(new java.util.AbstractMap.SimpleEntry<>(rank.applyAsDouble(item) + 0.0, item));
    ranked.sort(java.util.Map.Entry.comparingByKey());
    return map(ranked, java.util.Map.Entry::getValue);
}
// @end
// @if uniqueBy

/** A null key is like no other. */
public static <WhipItem> List<WhipItem> uniqueBy(List<WhipItem> items, Function<WhipItem, Object> keyOf) {
    java.util.Set<Object> seen = new java.util.HashSet<>();
    List<WhipItem> kept = new ArrayList<>();
    for (WhipItem item : items) {
        Object key = keyOf.apply(item);
        if (key == null || seen.add(key)) kept.add(item);
    }
    return Collections.unmodifiableList(kept);
}
// @end
// @if joinItems
public static String joinItems(List<String> items, String separator) { return String.join(separator, items); }
// @end
// @if countText takeText dropText
public static int countText(String text) { return text.codePointCount(0, text.length()); }
// @end
// @if takeText dropText
public static int offsetOf(String text, int count) { return text.offsetByCodePoints(0, java.lang.Math.min(count, countText(text))); }
// @end
// @if takeText
public static String takeText(String text, int count) { return text.substring(0, offsetOf(text, count)); }
// @end
// @if dropText
public static String dropText(String text, int count) { return text.substring(offsetOf(text, count)); }
// @end
// @if splitText

public static List<String> splitText(String text, String separator) {
    if (!separator.isEmpty()) return listOf(text.split(java.util.regex.Pattern.quote(separator), -1));
    return listOf(text.codePoints().mapToObj(point -> new String(java.lang.Character.toChars(point))).toArray(String[]::new));
}
// @end
// @if consistsOf
public static boolean consistsOf(String text, String set) { return text.codePoints().allMatch(point -> set.indexOf(point) >= 0); }
// @end
// @if keepOnly

public static String keepOnly(String text, String set) {
    int[] kept = text.codePoints().filter(point -> set.indexOf(point) >= 0).toArray();
    return new String(kept, 0, kept.length);
}
// @end
// @if trimmed

public static boolean isWhiteSpace(int unit) {
    return unit >= 9 && unit <= 13 || unit >= 0x2000 && unit <= 0x200A || " \u0085\u00A0\u1680\u2028\u2029\u202F\u205F\u3000".indexOf(unit) >= 0;
}

public static String trimmed(String text) {
    int start = 0, end = text.length();
    while (start < end && isWhiteSpace(text.charAt(start))) start++;
    while (start < end && isWhiteSpace(text.charAt(end - 1))) end--;
    return text.substring(start, end);
}
// @end
// @if lowercased
public static String lowercased(String text) { return new String(text.chars().map(unit -> unit >= 'A' && unit <= 'Z' ? unit + 32 : unit).toArray(), 0, text.length()); }
// @end
// @if uppercased
public static String uppercased(String text) { return new String(text.chars().map(unit -> unit >= 'a' && unit <= 'z' ? unit - 32 : unit).toArray(), 0, text.length()); }
// @end
// @if textToInt

public static Integer textToInt(String text) {
    try { return text.matches("-?[0-9]+") ? Integer.valueOf(text) : null; } catch (java.lang.NumberFormatException error) { return null; }
}
// @end
