return one
