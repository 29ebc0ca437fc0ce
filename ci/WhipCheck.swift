// Written by `whip integrate swiftpm`. `swift package whip-check` fails if generated code has drifted.
// It runs the program that the variable WHIP names, or else the first `whip` that it finds.
import Foundation
import PackagePlugin

@main
struct WhipCheck: CommandPlugin {
    func performCommand(context: PluginContext, arguments: [String]) throws {
        var environment = ProcessInfo.processInfo.environment
        // An app that is started from the Dock does not get the PATH of a terminal.
        let folders = (environment["PATH"] ?? "").components(separatedBy: ":")
            + ["/opt/homebrew/bin", "/usr/local/bin", "\(environment["HOME"] ?? "")/.local/bin"]
        let candidates = environment["WHIP"].map { [$0] } ?? folders.map { "\($0)/whip" }
        guard let path = candidates.first(where: FileManager.default.isExecutableFile) else {
            Diagnostics.error("Whip is missing. Install it, or set the variable WHIP to its path.")
            return
        }
        let whip = URL(fileURLWithPath: path)
        // The npm package needs the Node that lies beside it.
        environment["PATH"] = ([whip.deletingLastPathComponent().path] + folders).joined(separator: ":")

        var extractor = ArgumentExtractor(arguments)
        // Xcode adds this option, and Whip does not know it.
        _ = extractor.extractOption(named: "target")

        let check = Process()
        check.executableURL = whip
        check.arguments = [WHIP_ARGUMENTS] + extractor.remainingArguments
        check.environment = environment
        // The context's name for the package's folder differs between versions of SwiftPM.
        check.currentDirectoryURL = URL(fileURLWithPath: #filePath)
            .deletingLastPathComponent().deletingLastPathComponent().deletingLastPathComponent()
        try check.run()
        check.waitUntilExit()
        if check.terminationStatus != 0 {
            Diagnostics.error("whip check failed.")
        }
    }
}
