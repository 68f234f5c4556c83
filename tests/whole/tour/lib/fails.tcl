# It fails on line 2.
error broken
