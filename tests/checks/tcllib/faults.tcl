# Each error that the checker gives in tcllib 1.21, with a script that makes tclsh raise it.

# Defines the procs of a file and runs nothing else, for packages that would start a service.
proc defineProcs {namespace file} {
    namespace eval $namespace {}
    set channel [open $::root/$file]
    set command {}
    while {[gets $channel line] >= 0} {
        append command $line\n
        if {![info complete $command]} continue
        if {[string match {proc *} $command]} { uplevel #0 $command }
        set command {}
    }
    close $channel
}

#: base64/yencode.tcl:244
package require yencode
yencode::ydecode -other

#: bench/bench_read.tcl:49
package require bench::in
set file [open results w]; puts $file "# -*- tcl -*- bench/other"; close $file
bench::in::read results

#: cron/cron.tcl:399
# The guard before it reads the name of an element as a dictionary, so the task's name has the key.
package require cron
set {cron::processTable(a b foreground c)} {scheduled 0 frequency 0}
coroutine tasks cron::runTasksCoro

#: cron/cron.tcl:400
package require cron
set {cron::processTable(a b running c)} {scheduled 0 frequency 0}
coroutine tasks cron::runTasksCoro

#: docstrip/docstrip_util.tcl:332
package require docstrip::util
docstrip::util::ddt2man %%

#: doctools2base/html.tcl:82
package require doctools::html
doctools::html::tag/ br

#: math/exponential.tcl:145
package require math::special
math::special::exponential_En 1 -1.0

#: math/geometry.tcl:1409
package require math::geometry
math::geometry::areaParallellogram {1 0} {0 1}

#: math/pdf_stat.tcl:307
package require math::statistics
math::statistics::pdf-negative-binomial 0 0.5 1

#: math/pdf_stat.tcl:629
package require math::statistics
math::statistics::cdf-negative-binomial 0 0.5 1

#: math/pdf_stat.tcl:1214
package require math::statistics
math::statistics::HistogramMake {0.5 1.0} 10

#: math/pdf_stat.tcl:2402
package require math::statistics
math::statistics::random-negative-binomial 0 0.5 1

#: math/probopt_diffev.tcl:166
package require math::probopt
math::probopt::ConstructNewCoords [lrepeat 4 {{0 0} 0}] 1.0 0.5 0.5 0 0

#: math/quasirandom.tcl:103
package require math::quasirandom
math::quasirandom::qrpoints new 2 -evaluations 10

#: math/quasirandom.tcl:272
package require math::quasirandom
[math::quasirandom::qrpoints new 2] set-step many

#: math/quasirandom.tcl:289
package require math::quasirandom
[math::quasirandom::qrpoints new 2] set-evaluations many

#: math/trig.tcl:154
package require math::trig
math::trig::acotan 1

#: nns/server.tcl:187
defineProcs nameserv::server nns/server.tcl
nameserv::server::Search/Continuous/Stop tag

#: page/gen_peg_ser.tcl:52
defineProcs page::gen::peg::ser page/gen_peg_ser.tcl
page::gen::peg::ser::GetRules tree

#: page/pluginmgr.tcl:531
defineProcs page::pluginmgr page/pluginmgr.tcl
page::pluginmgr::WriteFile child [file normalize out] text

#: pki/pki.tcl:332
package require pki
pki::_oid_dotted_to_number 1.2

#: png/png.tcl:177
package require png
png::addComment file keyword text extra

#: sha1/sha1.tcl:79
package require sha1
sha1::LoadAccelerator other

#: sha1/sha256.tcl:92
package require sha256
sha2::LoadAccelerator other

#: textutil/patch.tcl:132
package require textutil::patch
textutil::patch::Parse . 0 @

#: udpcluster/udpcluster.tcl:287
# A file stands in for the socket.
defineProcs cluster udpcluster/udpcluster.tcl
set cluster::config(debug) 0; set cluster::local_pid 1
proc cluster::fconfigure args { return {peer 0} }
set file [open packet w+]; puts $file {0 LOG service {}}; seek $file 0
cluster::UDPPacket $file

#: udpcluster/udpcluster.tcl:559
defineProcs cluster udpcluster/udpcluster.tcl
cluster::is_local name

#: udpcluster/udpcluster.tcl:562
# The same fault three lines earlier hides this one, so that is mended first.
defineProcs cluster udpcluster/udpcluster.tcl
proc cluster::is_local pattern [string map {{local_data $pattern} local_data} [info body cluster::is_local]]
cluster::is_local name

#: yaml/yaml.tcl:211
package require yaml
yaml::yaml2dict -m {a b} {}

#: yaml/yaml.tcl:895
# Nothing sets `prefix`, so the guard before it refuses every tag. Here the guard is turned off.
package require yaml
proc yaml::_getToken {} { return !tag }
proc yaml::_getErrorMessage args {}
proc yaml::error args {}
yaml::_parseTagHandle
