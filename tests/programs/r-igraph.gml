Creator "igraph version 1.3.4.9022 Wed Dec 23 18:18:03 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "s"
  ]
  node
  [
    id 1
    name "a"
  ]
  node
  [
    id 2
    name "b"
  ]
  node
  [
    id 3
    name "c"
  ]
  edge
  [
    source 0
    target 1
    lower 1.5
    upper 5.5
    weight 1.5
  ]
  edge
  [
    source 0
    target 2
    lower 2.5
    upper 3.5
    weight 2.5
  ]
  edge
  [
    source 1
    target 2
    lower 1.5
    upper 1.5
    weight 1.5
  ]
  edge
  [
    source 1
    target 3
    lower 1.5
    upper 7.5
    weight 1.5
  ]
  edge
  [
    source 2
    target 3
    lower 3.5
    upper 5.5
    weight 3.5
  ]
]
