"""The commands: each parses its arguments, calls one public function and prints."""
