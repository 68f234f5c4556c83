package require absent
