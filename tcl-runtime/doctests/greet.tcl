# Greets someone.
proc greet who {
    return "Hello, $who"
}

greet $name
