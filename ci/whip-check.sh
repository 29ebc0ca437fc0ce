#!/bin/sh
# Written by `whip integrate xcode`. As a Run Script phase, it fails the build if generated code has drifted.
# It runs the program that the build setting WHIP names, or else the first `whip` that it finds.
# It writes nothing, so Xcode's script sandbox only has to let it read $(SRCROOT).

cd "$(dirname "$0")" || exit
# Xcode does not get the PATH of a terminal.
PATH="$PATH:/opt/homebrew/bin:/usr/local/bin:$HOME/.local/bin"
if ! whip=$(command -v "${WHIP:-whip}") || [ ! -x "$whip" ]; then
  echo "error: Whip is missing. Install it, or set the build setting WHIP to its path."
  exit 2
fi
# The npm package needs the Node that lies beside it.
PATH="${whip%/*}:$PATH" exec "$whip" WHIP_ARGUMENTS
