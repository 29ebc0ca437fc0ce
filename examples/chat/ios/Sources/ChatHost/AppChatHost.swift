import ChatFlow

/// The app's socket. It throws a `Chat.Trouble` where it knows why the server will not talk.
public protocol Socket: Sendable {
    func connect(since: Int64) async throws -> AsyncThrowingStream<Chat.Message, any Error>
    func send(_ text: String) async throws
}

/// All that the app writes for the flow. Reconnecting, duplicates and the outbox are in Chat.sm.
@MainActor public struct AppChatHost: Chat.Host {
    let socket: any Socket

    public init(socket: any Socket) { self.socket = socket }

    public func listen(since: Int64) async throws -> AsyncThrowingStream<Chat.Message, any Error> {
        try await socket.connect(since: since)
    }

    public func deliver(text: String) async throws { try await socket.send(text) }
}
