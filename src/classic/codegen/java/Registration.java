// @slot head
public interface XyzRegistration<T> {
    /** The listener is not called again. */
    void detach();
}
