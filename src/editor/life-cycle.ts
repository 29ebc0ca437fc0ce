// The protocol has a server work only between `initialize` and `shutdown`. The library leaves that to its user.
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from "vscode-languageserver";

/** A request that comes at the wrong time is turned into this one, whose answer is the error. */
const OUT_OF_TURN = "whip/outOfTurn";

export class LifeCycle implements MessageStrategy {
  private phase: "new" | "running" | "shut down" = "new";

  answerOn(connection: Connection): void {
    connection.onRequest(OUT_OF_TURN, () =>
      this.phase === "new"
        ? new ResponseError(ErrorCodes.ServerNotInitialized, "Send initialize first.")
        : new ResponseError(ErrorCodes.InvalidRequest, `The server is ${this.phase} already.`),
    );
  }

  handleMessage(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message)) next(this.inTurn(message));
    else if (
      !Message.isNotification(message) ||
      this.phase === "running" ||
      message.method === "exit"
    )
      next(message);
  }

  private inTurn(request: RequestMessage): RequestMessage {
    const { method } = request;
    if (this.phase !== (method === "initialize" ? "new" : "running"))
      return { ...request, method: OUT_OF_TURN };
    if (method === "initialize") this.phase = "running";
    if (method === "shutdown") this.phase = "shut down";
    return request;
  }
}
