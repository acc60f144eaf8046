<!-- A height field and a flexible cloth, which are drawn from other kinds of vertex data. -->
<mujoco model="terrain">
  <statistic extent="2" center="0 0 0.3"/>
  <visual><global azimuth="50" elevation="-25"/></visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1="0.6 0.8 1" rgb2="1 0.9 0.8" width="128" height="768"/>
    <texture name="fields" type="2d" builtin="checker" rgb1="0.35 0.55 0.25" rgb2="0.45 0.6 0.3" width="128" height="128"/>
    <material name="fields" texture="fields" texrepeat="6 6"/>
    <hfield name="hills" nrow="6" ncol="6" size="1.2 1.2 0.4 0.05"
            elevation="3 5 8 9 6 4  2 3 5 6 7 5  1 1 2 3 5 8  2 0 0 1 3 5  4 1 0 0 2 3  5 3 1 1 1 2"/>
  </asset>
  <worldbody>
    <light pos="-1 -2 4" dir="1 2 -4" directional="true"/>
    <geom type="hfield" hfield="hills" material="fields"/>
    <geom type="sphere" size="0.22" pos="0 0 0.45" rgba="0.9 0.9 0.9 1"/>
    <body pos="-0.6 -0.3 0.5" euler="60 20 0"><freejoint/><geom type="capsule" size="0.07 0.15" rgba="0.2 0.3 0.9 1"/></body>
    <flexcomp name="cloth" type="grid" dim="2" count="9 9 1" spacing="0.09 0.09 0.09" pos="0 0 0.72" radius="0.008"
              rgba="0.85 0.25 0.2 1">
      <edge equality="true"/>
    </flexcomp>
  </worldbody>
</mujoco>
