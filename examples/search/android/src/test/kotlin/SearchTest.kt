package com.example.search

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.runBlocking
import org.junit.Assert.assertEquals
import org.junit.Assert.assertFalse
import org.junit.Test

/** Each product's name says what was asked for. A like is never saved. */
class FakeCatalogue(private val pages: List<List<String>>) : Catalogue {
    override suspend fun productsMatching(term: String, cursor: String?): Search.Page {
        val number = cursor?.toInt() ?: 0
        val products = pages[number].map { Search.Product(it, "search $term", isLiked = false) }
        return Search.Page(products, cursor = if (number + 1 < pages.size) "${number + 1}" else null)
    }

    override suspend fun productsWithCode(code: String) = Search.Page(listOf(Search.Product("1", "code $code", isLiked = false)), cursor = null)

    override suspend fun setLiked(id: String, isLiked: Boolean) = throw java.io.IOException("Offline")
}

class SearchTest {
    private suspend fun Search.settled() = status.first { (it.isShown || it.isIdle) && it.isSaved }

    private suspend fun CoroutineScope.searching(text: String, pages: List<List<String>> = listOf(listOf("1"))) =
        Search(AppSearchHost(FakeCatalogue(pages)), this).apply {
            onError = {}
            edit(to = text)
            submit()
            settled()
        }

    @Test fun pagesKeepEachIdOnce(): Unit = runBlocking {
        val search = searching("tea", listOf(listOf("1", "\u00E9"), listOf("1", "e\u0301")))
        search.reachedEnd()
        val status = search.settled()
        assertEquals(listOf("1", "\u00E9", "e\u0301"), status.products.map { it.id })
        assertFalse(status.hasMore)
    }

    @Test fun textIsReadAsOnIos(): Unit = runBlocking {
        val asked = listOf("\uD83C\uDF75", " tea\u200B ", "123456", "12345\u00BD").map { searching(it).status.value.products.firstOrNull()?.name }
        assertEquals(listOf(null, "search tea\u200B", "code 123456", "search 12345\u00BD"), asked)
    }

    @Test fun aLikeShowsAtOnceAndIsTakenBack(): Unit = runBlocking {
        val search = searching("tea")
        search.toggle(id = "1")
        assertEquals(listOf(true), search.status.value.products.map { it.isLiked })
        assertEquals(listOf(false), search.settled().products.map { it.isLiked })
    }
}
