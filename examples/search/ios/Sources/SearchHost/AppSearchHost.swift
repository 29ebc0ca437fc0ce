import SearchFlow

/// The app's client for its server.
public protocol Catalogue: Sendable {
    func products(matching term: String, after cursor: String?) async throws -> Search.Page
    func products(withCode code: String) async throws -> Search.Page
    func setLiked(_ isLiked: Bool, id: String) async throws
}

/// All that the app writes for the flow. Trimming, paging, duplicates and likes are in Search.sm.
@MainActor public struct AppSearchHost: Search.Host {
    let catalogue: any Catalogue

    public init(catalogue: any Catalogue) { self.catalogue = catalogue }

    public func search(term: String, cursor: String?) async throws -> Search.Page {
        try await catalogue.products(matching: term, after: cursor)
    }

    public func lookUp(code: String) async throws -> Search.Page { try await catalogue.products(withCode: code) }

    public func save(like: Search.Like) async throws { try await catalogue.setLiked(like.isOn, id: like.id) }
}
