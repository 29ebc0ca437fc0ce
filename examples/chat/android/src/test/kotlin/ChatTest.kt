package com.example.chat

import kotlinx.coroutines.channels.Channel
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.consumeAsFlow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertTrue
import org.junit.Test

/** It greets each connection, and gives back what it is sent. It bans whoever sends "spam". */
class EchoSocket : Socket {
    private var lastId = 0L
    private var line = Channel<Chat.Message>()

    override suspend fun connect(since: Long): Flow<Chat.Message> {
        line = Channel(Channel.UNLIMITED)
        send("since $since")
        return line.consumeAsFlow()
    }

    override suspend fun send(text: String) {
        if (text == "spam") line.close(Chat.TroubleException(Chat.Trouble.BANNED)) else line.send(Chat.Message(++lastId, "echo", text))
    }
}

class ChatTest {
    private val host = AppChatHost(EchoSocket())

    private suspend fun Chat.textsOnceThereAre(count: Int) =
        status.first { it.messages.size == count && it.isReady }.messages.map { it.text }.also { stop() }

    @Test fun whatIsWrittenBeforeItConnectsGoesOut(): Unit = runBlocking {
        val chat = Chat(host, this)
        chat.write(text = " hello ")
        assertEquals(listOf("since 0", "hello"), chat.textsOnceThereAre(2))
    }

    @Test fun itListensAgainAfterARestart(): Unit = runBlocking {
        val (killed, chat) = Chat(host, this) to Chat(host, this)
        killed.start()
        killed.textsOnceThereAre(1)
        assertTrue(chat.restore(killed.snapshot()))
        assertEquals(listOf("since 0", "since 1"), chat.textsOnceThereAre(2))
    }

    @Test fun aBanIsNoError(): Unit = runBlocking {
        val errors = mutableListOf<Throwable>()
        val chat = Chat(host, this).apply { onError = errors::add }
        chat.write(text = "spam")
        assertEquals(Chat.State.BANNED, chat.status.first { it.finished }.state)
        assertEquals(emptyList<Throwable>(), errors)
    }

    @Test fun itsTraceIsTheOneThatIosGives(): Unit = runBlocking {
        val (host, clock) = ChatFakes.Host() to ChatFakes.Clock()
        val chat = ChatFakes.offline(this, host, clock)
        clock.advance(milliseconds = 1000)
        host.tasks.listen.open()
        host.tasks.listen.give(Chat.Message(7, "server", "Welcome"))
        host.tasks.deliver.fail(Chat.TroubleException(Chat.Trouble.BANNED))
        assertEquals(false, host.tasks.listen.isRunning)
        assertEquals(java.io.File("../crash.log").readLines()[1].substringAfter("Chat: "), chat.trace())
    }
}
