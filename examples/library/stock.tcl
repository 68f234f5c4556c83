# A stock of parts, kept in an array from each part to its count.
namespace eval stock {
    namespace export receive ship report

    # Adds parts to the stock, and gives their new count.
    proc receive {stockName part {count 1}} {
        upvar 1 $stockName stock
        incr stock($part) $count
    }

    # Takes out each line of an order that can be filled, and gives the number of parts taken.
    # A line is a part and a count. Parts that are short are added to a list.
    proc ship {stockName missedName args} {
        upvar 1 $stockName stock $missedName missed
        set shipped 0
        foreach line $args {
            lassign $line part count
            if {[available stock $part] < $count} {
                lappend missed $part
            } else {
                incr stock($part) -$count
                incr shipped $count
            }
        }
        return $shipped
    }

    # Lays the stock out as a table.
    proc report stockName {
        upvar 1 $stockName stock
        join [lmap part [lsort [array names stock]] {
            format "%-8s %3d" $part $stock($part)
        }] \n
    }

    proc available {stockName part} {
        upvar 1 $stockName stock
        expr {[info exists stock($part)] ? $stock($part) : 0}
    }
}
