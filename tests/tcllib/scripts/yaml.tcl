package require yaml

puts [yaml::yaml2dict {
# A service
name: "web \"front\""
replicas: 3
public: yes
owner: ~
ports: [80, 443]
limits: {cpu: 0.5, memory: 1Gi}
defaults: &base
  retries: 2
jobs:
  - name: build
    <<: *base
  - name: 'it''s a test'
    steps:
      - one
      - two
notes: |
  first line
  second line
summary: >
  folded
  text
}]
puts [yaml::dict2yaml {a 1 b {two words} c {}}]
puts [yaml::list2yaml {x {y: z} 3}]
puts [yaml::huddle2yaml [huddle create name web ports [huddle list 80 443]]]
puts [huddle get_stripped [yaml::yaml2huddle "a: \[1, b\]\nc: true"] a]
puts "[catch {yaml::yaml2dict "a: \[1, 2"} message] $message"
