// @slot head
public enum XyzState {
    // @slot states

    /** The name in snapshots. No state's name has a dollar sign. */
    final java.lang.String key$;

    XyzState(java.lang.String key) {
        key$ = key;
    }
}
