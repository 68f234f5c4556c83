package provide own 1.0
namespace eval own { proc name {} { return "own package" } }
