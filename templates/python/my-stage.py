import skopos


class Tracker(skopos.Stage):
    """Puts each part behind its patch of colour."""

    name = "my-stage"
    needs_depth = True
    needs = [skopos.Blob]
    provides = [skopos.PartPose]

    behind = skopos.option(0.035, "From the surface to the centre", unit="m", min=0)

    def step(self, context: skopos.Context) -> None:
        frame = context.get(skopos.Frame)  # frame.colour and frame.depth are NumPy arrays.
        for blob in context.fresh(skopos.Blob):  # One for each part.
            x, y = blob.centre_px.astype(int)
            depth_m = frame.depth[y, x]
            if blob.confidence == 0 or depth_m == 0 or frame.intrinsics is None:
                continue  # While a part is lost, say nothing.
            with skopos.zone("place a part"):  # Times this block for --profile.
                centre = frame.intrinsics.unproject(blob.centre_px, depth_m + self.behind)
            context.publish(skopos.PartPose(skopos.make_pose(centre)), blob.subject)
            context.publish(skopos.Number(depth_m), "distance_m")  # A metric of its own.
