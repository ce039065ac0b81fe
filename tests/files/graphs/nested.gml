Creator "a test"
graph
[
  node [ id 10 label "&#49;" graphics [ id 7 label "no" ] ]
  node [ id "b" label "2" ]
  node [ id 30 label "3" ]
  edge [ source 10 target "b" value 2 ]
  edge [ target 10 source 30 ]
  edge [ source "b" target 30 value 3.0 ]
  edge [ source 30 target 40 value 4 ]
  node [ id 40 label "4" ]
]
