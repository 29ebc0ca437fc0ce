// @if isSameList
nonisolated static func isSameList<WhipResult>(_ a: [WhipResult], _ b: [WhipResult]) -> Bool { a.withUnsafeBufferPointer { own in b.withUnsafeBufferPointer { own.baseAddress == $0.baseAddress } } }
// @end
// @if sorted
static func sorted<WhipResult, WhipRank: Comparable>(_ items: [WhipResult], by rank: (WhipResult) -> WhipRank) -> [WhipResult] { items.sorted { rank($0) < rank($1) } }
// @end
// @if clamp add subtract multiply divide remainder
nonisolated static func clamp(_ value: some BinaryInteger) -> Int { Int(Int32(clamping: value)) }
// @end
// @if add
nonisolated static func add(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) + Int64(b)) }
// @end
// @if subtract
nonisolated static func subtract(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) - Int64(b)) }
// @end
// @if multiply
nonisolated static func multiply(_ a: Int, _ b: Int) -> Int { clamp(Int64(a) * Int64(b)) }
// @end
// @if divide
nonisolated static func divide(_ a: Int, _ b: Int) -> Int { b == 0 ? 0 : clamp(Int64(a) / Int64(b)) }
// @end
// @if remainder
nonisolated static func remainder(_ a: Int, _ b: Int) -> Int { b == 0 ? 0 : clamp(Int64(a) % Int64(b)) }
// @end
// @if escape unescape

nonisolated static func escape(_ text: String) -> String {
    var bytes: [Swift.UInt8] = []
    for unit in text.utf16 {
        switch unit {
        case 48...57, 65...90, 97...122: bytes.append(Swift.UInt8(unit))
        default: bytes += "%".utf8; bytes += String(0x10000 + Int(unit), radix: 16).utf8.dropFirst()
        }
    }
    return String(decoding: bytes, as: Swift.UTF8.self)
}

static func unescape(_ text: String) -> String? {
    let parts = split(text, "%")
    var units = [UInt16](parts[0].utf16)
    for part in parts.dropFirst() {
        guard part.count >= 4, let unit = UInt16(part.prefix(4), radix: 16) else { return nil }
        units += [unit] + part.dropFirst(4).utf16
    }
    return String(decoding: units, as: UTF16.self)
}
// @end
// @if toBits fromBits

nonisolated static func toBits(_ value: Double) -> String { String((value.isNaN ? .nan : value).bitPattern, radix: 16) }
static func fromBits(_ text: String) -> Double? { UInt64(text, radix: 16).map(Double.init(bitPattern:)) }
// @end
// @if clampLong multiplyLong
nonisolated static func clampLong(_ value: Int64) -> Int64 { Swift.min(Swift.max(value, -9_007_199_254_740_991), 9_007_199_254_740_991) }
// @end
// @if multiplyLong
nonisolated static func multiplyLong(_ a: Int64, _ b: Int64) -> Int64 { clampLong(Int64(Swift.min(Swift.max(Double(a) * Double(b), -1e18), 1e18))) }
// @end
// @if divideLong
nonisolated static func divideLong(_ a: Int64, _ b: Int64) -> Int64 { b == 0 ? 0 : a / b }
// @end
// @if remainderLong
nonisolated static func remainderLong(_ a: Int64, _ b: Int64) -> Int64 { b == 0 ? 0 : a % b }
// @end
// @if rounded
nonisolated static func rounded(_ value: Double) -> Int { value.isNaN ? 0 : Int(Swift.min(Swift.max(value.rounded(), -2_147_483_648), 2_147_483_647)) }
// @end
// @if minDouble
nonisolated static func minDouble(_ a: Double, _ b: Double) -> Double { a.isNaN || a < b || (a == b && a.sign == .minus) ? a : b }
// @end
// @if maxDouble
nonisolated static func maxDouble(_ a: Double, _ b: Double) -> Double { a.isNaN || a > b || (a == b && a.sign == .plus) ? a : b }
// @end
// @if itemAt
nonisolated static func itemAt<WhipResult>(_ items: [WhipResult], _ index: Int) -> WhipResult? { items.indices.contains(index) ? items[index] : nil }
// @end
// @if sortedByNumber

nonisolated static func sortedByNumber<WhipResult>(_ items: [WhipResult], by rank: (WhipResult) -> Double) -> [WhipResult] {
    let ranks = items.map(rank)
    return items.indices.sorted { ranks[$0] < ranks[$1] || (ranks[$1].isNaN && !ranks[$0].isNaN) }.map { items[$0] }
}
// @end
// @if uniqueBy

nonisolated static func uniqueBy<WhipResult, WhipRank: Hashable>(_ items: [WhipResult], _ key: (WhipResult) -> WhipRank) -> [WhipResult] {
    var seen = Swift.Set<WhipRank>()
    return items.filter { seen.insert(key($0)).inserted }
}
// @end
// @if uniqueByText

/// A set of strings takes two spellings of an accented letter as one, so only ASCII goes into it. A nil key is like no other.
nonisolated static func uniqueByText<WhipResult>(_ items: [WhipResult], _ key: (WhipResult) -> String?) -> [WhipResult] {
    var plain = Swift.Set<String>(), others = Swift.Set<[Swift.UInt8]>()
    return items.filter { item in
        guard let text = key(item) else { return true }
        return text.utf8.allSatisfy { $0 < 128 } ? plain.insert(text).inserted : others.insert(Array(text.utf8)).inserted
    }
}
// @end
// @if takeText
nonisolated static func takeText(_ text: String, _ count: Int) -> String { String(String.UnicodeScalarView(text.unicodeScalars.prefix(count))) }
// @end
// @if dropText
nonisolated static func dropText(_ text: String, _ count: Int) -> String { String(String.UnicodeScalarView(text.unicodeScalars.dropFirst(count))) }
// @end
// @if consistsOf
nonisolated static func consistsOf(_ text: String, _ set: String) -> Bool { Swift.Set(set.unicodeScalars).isSuperset(of: text.unicodeScalars) }
// @end
// @if keepOnly
nonisolated static func keepOnly(_ text: String, _ set: String) -> String { String(text.unicodeScalars.filter(Swift.Set(set.unicodeScalars).contains)) }
// @end
// @if lowercased
nonisolated static func lowercased(_ text: String) -> String { String(decoding: text.utf8.map { (65...90).contains($0) ? $0 + 32 : $0 }, as: Swift.UTF8.self) }
// @end
// @if uppercased
nonisolated static func uppercased(_ text: String) -> String { String(decoding: text.utf8.map { (97...122).contains($0) ? $0 - 32 : $0 }, as: Swift.UTF8.self) }
// @end
// @if textToInt
nonisolated static func textToInt(_ text: String) -> Int? { text.utf8.first == 43 ? nil : Int32(text).map(Int.init) } // 43 is a plus sign.
// @end
// @if containsText

nonisolated static func containsText(_ text: String, _ part: String) -> Bool {
    let bytes = Array(text.utf8), wanted = Array(part.utf8)
    return (0...bytes.count).contains { bytes[$0...].starts(with: wanted) }
}
// @end
// @if splitText

nonisolated static func splitText(_ text: String, _ separator: String) -> [String] {
    if separator.isEmpty { return text.unicodeScalars.map { String($0) } }
    let bytes = Array(text.utf8), mark = Array(separator.utf8)
    var parts: [String] = [], start = 0
    while let end = (start..<bytes.count).first(where: { bytes[$0...].starts(with: mark) }) {
        parts.append(String(decoding: bytes[start..<end], as: Swift.UTF8.self))
        start = end + mark.count
    }
    return parts + [String(decoding: bytes[start...], as: Swift.UTF8.self)]
}
// @end
// @if trimmed

nonisolated static func trimmed(_ text: String) -> String {
    func isKept(_ point: Swift.Unicode.Scalar) -> Bool {
        switch point.value {
        case 9...13, 0x20, 0x85, 0xA0, 0x1680, 0x2000...0x200A, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000: return false
        default: return true
        }
    }
    let points = text.unicodeScalars
    guard let first = points.firstIndex(where: isKept), let last = points.lastIndex(where: isKept) else { return "" }
    return String(String.UnicodeScalarView(points[first...last]))
}
// @end
