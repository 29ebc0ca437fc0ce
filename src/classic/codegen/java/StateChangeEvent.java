// @slot head
// @slot importState
public class XyzStateChangeEvent<T> {
    private final XyzState previousState;
    private final XyzState targetState;
    private final T data;
    private boolean cancelled;

    public XyzStateChangeEvent(XyzState previousState, XyzState targetState, T data) {
        this.previousState = previousState;
        this.targetState = targetState;
        this.data = data;
    }

    /** Null at the start. */
    public XyzState getPreviousState() {
        return previousState;
    }

    public XyzState getTargetState() {
        return targetState;
    }

    @SuppressWarnings("unchecked")
    public <D> D getData() {
        return (D) data;
    }

    /** In a before listener, stops the transition. */
    public void cancel() {
        cancelled = true;
    }

    public boolean isCancelled() {
        return cancelled;
    }
}
