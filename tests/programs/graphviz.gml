graph [
  version 2
  directed 1
  node [
    id 0
    name "s"
  ]
  node [
    id 1
    name "a"
  ]
  node [
    id 2
    name "b"
  ]
  edge [
    id 1
    source 0
    target 1
    label "[1.5, 5.5]"
    LabelGraphics [
      text "[1.5, 5.5]"
    ]
  ]
  edge [
    id 2
    source 0
    target 2
    label "[2.5, 3.5]"
    LabelGraphics [
      text "[2.5, 3.5]"
    ]
  ]
  edge [
    id 3
    source 1
    target 2
    label 1.5
    LabelGraphics [
      text 1.5
    ]
  ]
]
