import ChatFlow
import ChatHost
import XCTest

/// It greets each connection, and gives back what it is sent. It bans whoever sends "spam".
actor EchoSocket: Socket {
    var lastId: Int64 = 0
    var line: AsyncThrowingStream<Chat.Message, any Error>.Continuation?

    func connect(since: Int64) -> AsyncThrowingStream<Chat.Message, any Error> {
        let (messages, line) = AsyncThrowingStream.makeStream(of: Chat.Message.self)
        self.line = line
        send("since \(since)")
        return messages
    }

    func send(_ text: String) {
        lastId += 1
        if text == "spam" { line?.finish(throwing: Chat.Trouble.banned) } else { line?.yield(Chat.Message(id: lastId, author: "echo", text: text)) }
    }
}

extension Chat {
    func texts(onceThereAre count: Int) async -> [String] {
        for await status in statuses where status.messages.count == count && status.isReady { break }
        return status.messages.map(\.text)
    }
}

final class ChatTests: XCTestCase, @unchecked Sendable {
    @MainActor func testWhatIsWrittenBeforeItConnectsGoesOut() async {
        let chat = Chat(host: AppChatHost(socket: EchoSocket()))
        chat.write(text: " hello ")
        let texts = await chat.texts(onceThereAre: 2)
        XCTAssertEqual(texts, ["since 0", "hello"])
    }

    @MainActor func testItListensAgainAfterARestart() async {
        let host = AppChatHost(socket: EchoSocket())
        let (killed, chat) = (Chat(host: host), Chat(host: host))
        killed.start()
        _ = await killed.texts(onceThereAre: 1)
        killed.stop()
        XCTAssertTrue(chat.restore(killed.snapshot()))
        let texts = await chat.texts(onceThereAre: 2)
        XCTAssertEqual(texts, ["since 0", "since 1"])
    }

    @MainActor func testABanIsNoError() async {
        let chat = Chat(host: AppChatHost(socket: EchoSocket()))
        chat.onError = { XCTFail("\($0)") }
        chat.write(text: "spam")
        for await _ in chat.statuses {}
        XCTAssertEqual(chat.status.state, .banned)
    }

    @MainActor func testItsTraceIsTheOneThatAndroidGives() async throws {
        let (host, clock) = (ChatFakes.Host(), ChatFakes.Clock())
        let chat = ChatFakes.offline(host: host, clock: clock)
        clock.advance(milliseconds: 1000)
        try host.tasks.listen.open()
        try host.tasks.listen.give(Chat.Message(id: 7, author: "server", text: "Welcome"))
        try host.tasks.deliver.fail(Chat.Trouble.banned)
        XCTAssertFalse(host.tasks.listen.isRunning)
        XCTAssertTrue(try String(contentsOfFile: "../crash.log", encoding: .utf8).contains(" \(chat.trace())\n"), chat.trace())
    }
}
