import SearchFlow
import SearchHost
import XCTest

struct Offline: Error {}

/// Each product's name says what was asked for. A like is never saved.
struct FakeCatalogue: Catalogue {
    var pages = [["1"]]

    func products(matching term: String, after cursor: String?) async throws -> Search.Page {
        let number = Int(cursor ?? "0") ?? 0
        let products = pages[number].map { Search.Product(id: $0, name: "search \(term)", isLiked: false) }
        return Search.Page(products: products, cursor: number + 1 < pages.count ? "\(number + 1)" : nil)
    }

    func products(withCode code: String) async throws -> Search.Page {
        Search.Page(products: [Search.Product(id: "1", name: "code \(code)", isLiked: false)], cursor: nil)
    }

    func setLiked(_ isLiked: Bool, id: String) async throws { throw Offline() }
}

extension Search {
    func settled() async -> Status {
        for await status in statuses where (status.isShown || status.isIdle) && status.isSaved { return status }
        return status
    }
}

@MainActor func searching(_ text: String, pages: [[String]] = [["1"]]) async -> Search {
    let search = Search(host: AppSearchHost(catalogue: FakeCatalogue(pages: pages)))
    search.onError = { _ in }
    search.edit(to: text)
    search.submit()
    _ = await search.settled()
    return search
}

final class SearchTests: XCTestCase, @unchecked Sendable {
    @MainActor func testPagesKeepEachIdOnce() async {
        let search = await searching("tea", pages: [["1", "\u{E9}"], ["1", "e\u{301}"]])
        search.reachedEnd()
        let status = await search.settled()
        XCTAssertEqual(status.products.map { Array($0.id.utf16) }, [[0x31], [0xE9], [0x65, 0x301]])
        XCTAssertFalse(status.hasMore)
    }

    @MainActor func testTextIsReadAsOnAndroid() async {
        var asked: [String?] = []
        for text in ["\u{1F375}", " tea\u{200B} ", "123456", "12345\u{BD}"] {
            asked.append(await searching(text).status.products.first?.name)
        }
        XCTAssertEqual(asked, [nil, "search tea\u{200B}", "code 123456", "search 12345\u{BD}"])
    }

    @MainActor func testALikeShowsAtOnceAndIsTakenBack() async {
        let search = await searching("tea")
        search.toggle(id: "1")
        XCTAssertEqual(search.status.products.map(\.isLiked), [true])
        let status = await search.settled()
        XCTAssertEqual(status.products.map(\.isLiked), [false])
    }
}
