#!/usr/bin/env tclsh
list café \
    {two
lines}
