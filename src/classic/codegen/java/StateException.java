// @slot head
public class XyzStateException extends java.lang.RuntimeException {
    private static final long serialVersionUID = 1L;

    public XyzStateException(java.lang.String message) {
        super(message);
    }

    public XyzStateException(java.lang.String message, java.lang.Throwable cause) {
        super(message, cause);
    }
}
