// @slot head
public class XyzDataEvent<T> {
    private final T data;
    private boolean consumed;

    public XyzDataEvent(T data) {
        this.data = data;
    }

    public T getData() {
        return data;
    }

    /** Keeps the data from later listeners. */
    public void consume() {
        consumed = true;
    }

    public boolean isConsumed() {
        return consumed;
    }
}
