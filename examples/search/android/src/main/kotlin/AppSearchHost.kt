package com.example.search

/** The app's client for its server. */
public interface Catalogue {
    public suspend fun productsMatching(term: String, cursor: String?): Search.Page
    public suspend fun productsWithCode(code: String): Search.Page
    public suspend fun setLiked(id: String, isLiked: Boolean)
}

/** All that the app writes for the flow. Trimming, paging, duplicates and likes are in Search.sm. */
public class AppSearchHost(private val catalogue: Catalogue) : Search.Host {
    override suspend fun search(term: String, cursor: String?): Search.Page = catalogue.productsMatching(term, cursor)
    override suspend fun lookUp(code: String): Search.Page = catalogue.productsWithCode(code)
    override suspend fun save(like: Search.Like): Unit = catalogue.setLiked(like.id, like.isOn)
}
