// The source of well.msh, which `gmsh -2 well.geo` writes: a quarter of the ring 0.2 < r < 2.
Point(1) = {0, 0, 0};
Point(2) = {0.2, 0, 0, 0.08};
Point(3) = {2, 0, 0, 0.7};
Point(4) = {0, 2, 0, 0.7};
Point(5) = {0, 0.2, 0, 0.08};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Surface("aquifer") = {1};
Physical Curve("well") = {4};
Physical Curve("lake") = {2};
Mesh.ElementOrder = 2;
