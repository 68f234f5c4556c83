return two
