// @slot head
// @if foundation

#if compiler(>=6) // A plain import is an error beside another file's `internal import`, and a public one must be used.
// @slot publicImports
#else
import Foundation
#endif
// @end
// @slot imports

// @slot documentation
public enum Xyz {
    // @slot types
}

// Where a module's default isolation is the main actor, a type that conforms to this is still usable anywhere.
#if compiler(>=6.1)
private nonisolated protocol WhipValue: Sendable {}
#else
private protocol WhipValue: Sendable {}
#endif
