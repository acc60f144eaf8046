<!-- A robot arm over a mirroring floor: shadows, a reflection, a skybox and a tendon. -->
<mujoco model="arm">
  <statistic extent="1.3" center="0.15 0 0.35"/>
  <visual>
    <global azimuth="120" elevation="-18"/>
    <headlight ambient="0.3 0.3 0.3" diffuse="0.5 0.5 0.5"/>
    <rgba haze="0.2 0.3 0.4 1"/>
  </visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1="0.45 0.65 0.9" rgb2="0.02 0.03 0.08" width="256" height="1536"/>
    <texture name="tiles" type="2d" builtin="checker" mark="edge" rgb1="0.25 0.33 0.45" rgb2="0.14 0.2 0.3"
             markrgb="0.7 0.7 0.7" width="300" height="300"/>
    <material name="floor" texture="tiles" texrepeat="4 4" texuniform="true" reflectance="0.3"/>
    <material name="paint" rgba="0.95 0.5 0.1 1" specular="0.8" shininess="0.6"/>
    <material name="steel" rgba="0.6 0.62 0.66 1" specular="1" shininess="0.9"/>
  </asset>
  <default>
    <joint stiffness="60" damping="4" axis="0 1 0"/>
    <geom material="paint" density="300"/>
  </default>
  <worldbody>
    <light pos="1 -1.5 3" dir="-1 1.5 -3" directional="true"/>
    <geom type="plane" size="0 0 0.05" material="floor"/>
    <geom type="cylinder" size="0.16 0.04" pos="-0.2 0 0.04" material="steel"/>
    <body pos="-0.2 0 0.16">
      <joint/>
      <geom type="sphere" size="0.085" material="steel"/>
      <geom type="capsule" fromto="0 0 0 0.1 0 0.45" size="0.055"/>
      <site name="shoulder" pos="0.1 0 0.12"/>
      <body pos="0.1 0 0.45">
        <joint/>
        <geom type="cylinder" fromto="0 -0.08 0 0 0.08 0" size="0.07" material="steel"/>
        <geom type="capsule" fromto="0 0 0 0.42 0 0.05" size="0.04"/>
        <site name="wrist" pos="0.3 0 -0.02"/>
        <body pos="0.46 0 0.03">
          <joint/>
          <geom type="box" size="0.03 0.08 0.03" material="steel"/>
          <geom type="box" size="0.015 0.01 0.07" pos="0 0.07 -0.08"/>
          <geom type="box" size="0.015 0.01 0.07" pos="0 -0.07 -0.08"/>
        </body>
      </body>
    </body>
    <body pos="0.42 0 0.06" euler="0 0 25"><freejoint/><geom type="box" size="0.06 0.06 0.06" rgba="0.2 0.75 0.4 1"/></body>
    <body pos="0.6 0.3 0.07"><freejoint/><geom type="ellipsoid" size="0.11 0.07 0.07" rgba="0.85 0.2 0.3 1"/></body>
  </worldbody>
  <tendon>
    <spatial width="0.006" rgba="0.9 0.9 0.3 1"><site site="shoulder"/><site site="wrist"/></spatial>
  </tendon>
</mujoco>
