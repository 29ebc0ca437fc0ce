import { join } from "node:path";
import { withWhip } from "../support/advice.js";
import { execute, kotlin, swift } from "../support/languages.js";
import { write } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { followTutorial } from "../support/tutorial.js";
import { allowDownloads } from "../support/run.js";

allowDownloads();

const SWIFT_MAIN = `let login = Login(host: AppHost())
login.submit(typed: "guess")
for await status in login.statuses where status.state == .form { break }
login.submit(typed: "open sesame")
for await status in login.statuses where status.state == .confirming { break }
login.code(.enter(typed: "1234"))
for await status in login.statuses where status.state == .home { break }
print("home")
`;
const KOTLIN_MAIN = `import com.example.shop.AppHost
import com.example.shop.flows.CodeCheck
import com.example.shop.flows.Login
import kotlinx.coroutines.flow.first

fun main() = kotlinx.coroutines.runBlocking {
    val login = Login(AppHost(), this)
    login.submit(typed = "guess")
    login.status.first { it.state == Login.State.FORM }
    login.submit(typed = "open sesame")
    login.status.first { it.state == Login.State.CONFIRMING }
    login.code(CodeCheck.Event.Enter("1234"))
    login.status.first { it.state == Login.State.HOME }
    println("home")
}
`;

testWith("swiftc", "java")(
  "the tutorial works word for word, and both of its hosts sign in",
  async (t) => {
    const top = await followTutorial(t, withWhip(t));
    for (const [language, sources, main] of [
      [swift, "shop/ios/Sources", SWIFT_MAIN],
      [kotlin, "shop/android/app/src", KOTLIN_MAIN],
    ]) {
      const folder = write(join(top, sources), { [language.main]: main });
      t.is(await execute(folder, await language.build(folder)), "Try again\nhome\n");
    }
  },
);
