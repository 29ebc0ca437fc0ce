package com.example.chat

import kotlinx.coroutines.flow.Flow

/** The app's socket. It throws a [Chat.TroubleException] where it knows why the server will not talk. */
public interface Socket {
    public suspend fun connect(since: Long): Flow<Chat.Message>
    public suspend fun send(text: String)
}

/** All that the app writes for the flow. Reconnecting, duplicates and the outbox are in Chat.sm. */
public class AppChatHost(private val socket: Socket) : Chat.Host {
    override suspend fun listen(since: Long): Flow<Chat.Message> = socket.connect(since)
    override suspend fun deliver(text: String): Unit = socket.send(text)
}
