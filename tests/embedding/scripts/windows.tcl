#!/usr/bin/env tclsh
list cafÃ© \
    {two
lines}
ÿ after the end