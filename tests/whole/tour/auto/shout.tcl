proc shout text { string toupper $text }
