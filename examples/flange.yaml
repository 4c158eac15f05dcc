# Heat in a quarter of a flanged pipe: a revolved profile, less a bolt hole.
# The bore gives off 1 per unit of area, and the rim is kept at 0.
geometry:
  subtract:
    - revolve:
        to: pi/2
        profile:
          - - { line: [[1, 1.5], [1, 0]], name: bore }
            - line: [[1, 0], [2.5, 0]]
            - { line: [[2.5, 0], [2.5, 0.5]], name: rim }
            - line: [[2.5, 0.5], [1.6, 0.5]]
            - arc: { centre: [1.6, 0.7], radius: 0.2, from: -pi/2, to: -pi }
            - line: [[1.4, 0.7], [1.4, 1.5], [1, 1.5]]
    - extrude: { profile: [{ circle: { centre: [2, 0], radius: 0.2 } }], from: -1, to: 1 }
      rotate: pi/4
mesh: { cells: 12 }
equation: poisson
boundary:
  - { where: rim, dirichlet: 0 }
  - { where: bore, neumann: 1 }
outputs:
  heatOut: { boundaryIntegral: -dn(u), where: rim } # 3 pi/4
